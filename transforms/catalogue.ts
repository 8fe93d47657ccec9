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
} as const;
export type Reason = keyof typeof REASONS;
