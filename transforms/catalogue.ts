// Names and wording only: reports read this file, and must not pay for loading the compiler.

export const PROFILES = ["recommended", "strict"] as const;
export type Profile = (typeof PROFILES)[number];

export const TRANSFORMS = {
  methods: { summary: "methods with strictly compared parameters", page: "docs/methods.md" },
  any: { summary: "any types replaced by unknown", page: "docs/any.md" },
  enums: { summary: "enums closed to other numbers", page: "docs/enums.md" },
} as const;
export type TransformName = keyof typeof TRANSFORMS;

/** Why a site was left as it was. */
export const REASONS = {
  configured: "the configuration keeps it",
  "needed-by": "another declaration stops compiling without it",
  "package-withdrawn": "no smaller set of edits left the package compiling",
  merged: "it merges with a declaration that cannot change with it",
  "standard-library": "everyday code relies on this part of the standard library",
  wildcard: "it matches types and describes no value",

  covariant: "it only queries a type that is safely covariant",
  "binary-method": "it takes `this`, so every upcast relies on it",
  "bivariance-idiom": "its author asked for bivariance",
  inspected: "its parameter is computed from a type argument, so `Type<any>` would stop accepting every instance",
  overloaded: "a guard has no effect on overloads",
  unguardable: "its parameters are callbacks, rest parameters or inferred",
  static: "static methods are not called through a base class",
  "built-in-class": "built-in classes get guards in the strict profile only",

  input: "the value flows into the library",
  listener: "the listener's arguments depend on the event",
  "user-built": "values of interface types would stop fitting it",
  constrained: "`unknown` does not meet the type parameter's constraint",
  invariant: "`unknown` would reject other type arguments",
  alias: "it is closed where the alias is read",

  "bit-flags": "its members are combined into other numbers",
  "const-enum": "a const enum may have no object at run time",
  "computed-value": "a member's value is not a constant",
  "string-member": "its string members would accept plain strings",
  "reserved-name": "a member's name cannot be the name of a type",
} as const;
export type Reason = keyof typeof REASONS;
