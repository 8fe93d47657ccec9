import type { About } from "../about.js";

const VALUE = {
  why: "It gave `any`, so the code could use the value as any type, and nothing checks that it is one.",
  fix: "Check the value where it enters, with `typeof`, a type guard or a schema. `soundly-typed fix` can write the schema.",
};
const CALLBACK = {
  why: "It passed `any` to your function, which could use that as any type, and nothing checks that it is one.",
  fix: "Let the parameter be `unknown`, and narrow it inside the function, as with `error instanceof Error`.",
};
const DEFAULT = {
  why: "A type argument that was left out became `any`, so what it stands for could be used as any type.",
  fix: "Write the type argument. If the data comes from outside the program, check it with a type guard or a schema.",
};

export default {
  summary: "any types replaced by unknown",
  page: "docs/any.md",
  restricts: "values",
  reasons: {
    input: "the value flows into the library",
    decorator: "the compiler takes it, as a decorator or a decorator's result",
    component: "the compiler takes it, as a JSX component or its result",
    class: "it is a class, which is only extended or handed on",
    generated: "only generated code, or a framework's compiler, uses it",
    handle: "it is made only to be passed back to the library",
    "stand-in": "it stands in for any value in a test",
    "own-value": "it carries your own values, and nothing from outside",
    development: "only tests and the settings of tools import its package",
    "any-function": "it asks for any function, whose arguments are your own",
    wiring: "closing it would refuse functions or objects that fit today",
    "user-built": "values of interface types would stop fitting it",
    bound: "its type is also a bound or a test, which must go on admitting everything",
    constrained: "`unknown` does not meet the type parameter's constraint",
    computed: "other types are computed from it, and would change their shape",
    utility: "it is the answer of a conditional type, which inputs use too",
    invariant: "`unknown` would reject other type arguments",
    alias: "it is closed where the alias is read",
  },
  advise: ({ isTypeArgument, isParameter }) => (isTypeArgument ? DEFAULT : isParameter ? CALLBACK : VALUE),
} as const satisfies About;
