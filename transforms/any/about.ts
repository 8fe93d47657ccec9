export default {
  summary: "any types replaced by unknown",
  page: "docs/any.md",
  reasons: {
    input: "the value flows into the library",
    decorator: "the compiler takes it, as a decorator or a decorator's result",
    component: "the compiler takes it, as a JSX component or its result",
    class: "it is a class, which is only extended or handed on",
    generated: "only generated code, or a framework's compiler, uses it",
    handle: "it is made only to be passed back to the library",
    "stand-in": "it stands in for any value in a test",
    wiring: "closing it would refuse functions or objects that fit today",
    "user-built": "values of interface types would stop fitting it",
    constrained: "`unknown` does not meet the type parameter's constraint",
    invariant: "`unknown` would reject other type arguments",
    alias: "it is closed where the alias is read",
  },
} as const;
