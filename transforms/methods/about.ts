export default {
  summary: "methods with strictly compared parameters",
  page: "docs/methods.md",
  reasons: {
    covariant: "it only queries a type that is safely covariant",
    "binary-method": "it takes `this`, so every upcast relies on it",
    "bivariance-idiom": "its author asked for bivariance",
    inspected: "its parameter is computed from a type argument, so `Type<any>` would stop accepting every instance",
    "duck-type": "it describes another package's object by its shape, which fits only roughly",
    "open-parameter": "a parameter that was `any` must admit an implementation with a type of its own",
    overloaded: "a guard has no effect on overloads",
    redeclared: "a subtype declares its generic overloads again, with other parameters",
    unguardable: "its parameters are callbacks, rest parameters or inferred",
    static: "static methods are not called through a base class",
    "built-in-class": "built-in classes get guards in the strict profile only",
  },
} as const;
