import type { About } from "../about.js";

export default {
  summary: "enums closed to other numbers",
  page: "docs/enums.md",
  restricts: "values",
  milderMode: "inputs",
  modes: { inputs: "leaves each enum as it is, and closes the places that take one" },
  reasons: {
    "bit-flags": "its members are combined into other numbers",
    "computed-value": "a member's value is not a constant",
    unnumbered: "it cannot be closed at its inputs, because a member has no written value",
    "old-compiler": "it cannot be closed at its inputs before TypeScript 5.4",
    "inputs-only": "the configuration closes it at its inputs only",
    "const-enum": "a const enum may have no object at run time, so only its inputs are closed",
    "string-member": "its string members would accept plain strings, so only its inputs are closed",
    "reserved-name": "a member's name cannot be the name of a type, so only its inputs are closed",
    "value-source": "an enum of this project takes a value from it, so only its inputs are closed",
    "decorator-argument": "a framework's compiler may evaluate it in a decorator, so only its inputs are closed",
    "read-back": "your code may also receive this value, and could not use it as a key or switch on it",
    discriminant: "it tells the members of a union apart",
  },
  advise: () => ({
    why: "The enum took any number, so a value that is none of its members could pass for one.",
    fix: "Check the number against the members first. Give a variable that starts as one member the enum's type.",
  }),
} as const satisfies About;
