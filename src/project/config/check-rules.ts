// Names and wording only: the configuration reads this file, and must not pay for loading the compiler.

export const RULES = {
  "mutable-covariance": {
    summary: "an existing collection or object aliased as a mutable one of a wider type",
    why: "A write through the wider name stores a value that the readers of the narrower one do not expect.",
    fix: "Make the target readonly (readonly T[], ReadonlySet, ReadonlyMap), or hand over a copy.",
    page: "docs/check.md#mutable-covariance",
  },
  "method-bivariance": {
    summary: "an override or implementation that narrows a parameter",
    why: "A caller that holds the wider type can pass a value that this method does not handle.",
    fix: "Accept the wider type and narrow it in the body, or make the parameter's type a type parameter of the base.",
    page: "docs/check.md#method-bivariance",
  },
  "hidden-parameter": {
    summary: "a function whose optional parameter is dropped from its type",
    why: "The shorter type fits callbacks that are given more arguments, so anything can arrive in that parameter.",
    fix: "Wrap the function in an arrow that passes only the arguments you mean, or add the parameter to the target.",
    page: "docs/check.md#hidden-parameter",
  },
  "excess-property": {
    summary: "an unknown key in an object literal that a callback returns",
    why: "The compiler does not look for unknown keys here, so a misspelt key leaves the real one stale or missing.",
    fix: "Correct or remove the key, or add it to the type.",
    page: "docs/check.md#excess-property",
  },
  "any-escape": {
    summary: "an any that flows into a type other than any or unknown",
    why: "Nothing has checked the value, and all code after this point trusts its new type.",
    fix: "Give the value a real type where it starts, or take it as unknown and narrow it.",
    page: "docs/check.md#any-escape",
  },
  "unsafe-assertion": {
    summary: "an assertion through unknown or any between unrelated types",
    why: "An assertion converts nothing, so the value can lack what its new type promises.",
    fix: "Build a value of the target type, or test for it with a type guard.",
    page: "docs/check.md#unsafe-assertion",
  },
  "enum-from-number": {
    summary: "a plain number, or another enum's member, that flows into a numeric enum",
    why: "The number may name no member, or the wrong one, and a switch that looks exhaustive then misses it.",
    fix: "Use a member of the enum, or test the number: `value in TheEnum ? (value as TheEnum) : undefined`.",
    page: "docs/check.md#enum-from-number",
  },
  "overload-implementation": {
    summary: "an overload that promises more than its implementation keeps",
    why: "Callers see only the overloads, and the compiler compares them with the implementation loosely.",
    fix: "Handle the case in the implementation, or make the overload say what really goes in and comes out.",
    page: "docs/check.md#overload-implementation",
  },
  "impossible-intersection": {
    summary: "a property that contradicts an index signature that it is joined with",
    why: "Code that reads the object by key, or loops over it, gets this property with the index signature's type.",
    fix: "Move the keyed values into a property of their own, or widen the index signature.",
    page: "docs/check.md#impossible-intersection",
  },
  inexact: {
    summary: "a value that may have more keys, flowing into Exact<T>",
    why: "Code that takes an Exact<T> trusts it to have no other keys, and most types allow any number of them.",
    fix: "Write a literal with just the keys of the type, or declare the value Exact where it is made.",
    page: "docs/check.md#inexact",
  },
  "unchecked-claim": {
    summary: "a type that is written for outside data, and never checked",
    why: "Writing a type checks nothing, so the first wrong input fails somewhere else, far from where it entered.",
    fix: "Run `soundly-typed fix` to have a check written, or take the value as unknown and narrow it.",
    page: "docs/check.md#unchecked-claim",
  },
  "impossible-claim": {
    summary: "a type that its source can never deliver, such as a Date from JSON",
    why: "The value is not of this type on any run, and fails where it is first used as one.",
    fix: "Give the type what really arrives, such as a string, and convert that where it enters.",
    page: "docs/check.md#impossible-claim",
  },
  "unchecked-read": {
    summary: "a use of a package's value that is still any",
    why: "The compiler accepts every use of it, so the first wrong input fails at run time.",
    fix: "Run `soundly-typed fix` to have a check written, or take the value as unknown and narrow it.",
    page: "docs/check.md#unchecked-read",
  },
  "distributed-test": {
    summary: "a conditional type that answers true or false, given a union",
    why: "It answers for each member apart, so the result is boolean, which admits either answer.",
    fix: "Write the test as `[T] extends [U]`, which asks about the union as a whole.",
    page: "docs/check.md#distributed-test",
  },
} as const;
export type RuleName = keyof typeof RULES;
export const RULE_NAMES = Object.keys(RULES) as RuleName[];

/**
 * Oldest first. A new kind of finding joins a new edition, and is only a notice in a project that is on an older one,
 * so that an upgrade fails no build.
 */
export const EDITIONS = ["1", "2", "3", "4"] as const;
export type Edition = (typeof EDITIONS)[number];
export const LATEST_EDITION: Edition = "4";

/** The rules that came after the first edition. `inexact` needs none: it reports only code that asks for it. */
export const RULE_EDITIONS: Partial<Record<RuleName, Edition>> = {
  "overload-implementation": "2",
  "impossible-intersection": "2",
  "unchecked-claim": "3",
  "impossible-claim": "4",
  "unchecked-read": "4",
  "distributed-test": "4",
};

/** These run only where the configuration names them, since what they report is often meant. */
export const OPT_IN_RULES: RuleName[] = ["distributed-test"];

/** A test feeds wrong and partial values on purpose. These rules find the mistakes that make it test something else. */
export const RULES_FOR_TESTS: RuleName[] = [
  "distributed-test",
  "excess-property",
  "impossible-intersection",
  "inexact",
  "overload-implementation",
];

/** Findings about suppression comments. They cannot be turned off, suppressed or put in the baseline. */
export const SUPPRESSION_PROBLEMS = {
  "invalid-suppression": {
    summary: "a suppression comment without a known rule and a reason",
    why: "The comment suppresses nothing until it names a rule and says why the code is safe.",
    fix: "Write it as `// soundly-typed-ignore RULE: reason`.",
    page: "docs/check.md#suppression-comments",
  },
  "stale-suppression": {
    summary: "a suppression comment with nothing to suppress",
    why: "It would hide the next real finding on that line.",
    fix: "Remove the rule from the comment, or the whole comment.",
    page: "docs/check.md#suppression-comments",
  },
} as const;

export const FINDING_KINDS = { ...RULES, ...SUPPRESSION_PROBLEMS };
export type FindingKind = keyof typeof FINDING_KINDS;

/** The compiler options that the preset turns on, and what goes unseen while each is off. */
export const SOUND_OPTIONS = {
  strictFunctionTypes: "a callback may narrow its parameters",
  strictNullChecks: "null and undefined fit every type",
  noUncheckedIndexedAccess: "reading a missing index or key looks safe",
  exactOptionalPropertyTypes: "an optional property may be present and undefined",
  useUnknownInCatchVariables: "a caught value is any",
} as const;
export type SoundOption = keyof typeof SOUND_OPTIONS;
