import type { About } from "../about.js";

const ADVICE = {
  why: "A method's parameters are compared loosely, so yours could take less than the library may pass to it.",
  fix: "Give the parameter the type that the library declares, and narrow it inside the function.",
};

export default {
  summary: "methods with strictly compared parameters",
  page: "docs/methods.md",
  restricts: "implementations",
  reasons: {
    covariant: "it only queries a type that is safely covariant",
    "binary-method": "it takes `this`, so every upcast relies on it",
    "bivariance-idiom": "its author asked for bivariance",
    inspected: "its parameter is computed from a type argument, so `Type<any>` would stop accepting every instance",
    "duck-type": "it describes another package's object by its shape, which fits only roughly",
    "open-parameter": "a parameter that was `any` must admit an implementation with a type of its own",
    overloaded: "a guard has no effect on overloads",
    redeclared: "a subtype declares its generic overloads again, with other parameters",
    unguardable: "a guard on its parameters would break inference, or be slow to check",
    static: "static methods are not called through a base class",
    "built-in-class": "built-in classes get guards in the strict profile only",
  },
  advise: ({ isOverride }) => (isOverride ? undefined : ADVICE),
} as const satisfies About;
