export default {
  summary: "enums closed to other numbers",
  page: "docs/enums.md",
  reasons: {
    "bit-flags": "its members are combined into other numbers",
    "const-enum": "a const enum may have no object at run time",
    "computed-value": "a member's value is not a constant",
    "string-member": "its string members would accept plain strings",
    "reserved-name": "a member's name cannot be the name of a type",
  },
} as const;
