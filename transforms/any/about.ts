export default {
  summary: "any types replaced by unknown",
  page: "docs/any.md",
  reasons: {
    input: "the value flows into the library",
    listener: "the listener's arguments depend on the event",
    "user-built": "values of interface types would stop fitting it",
    constrained: "`unknown` does not meet the type parameter's constraint",
    invariant: "`unknown` would reject other type arguments",
    alias: "it is closed where the alias is read",
  },
} as const;
