import type { Library } from "./library.js";

export function valibot(): Library {
  return {
    name: "valibot",
    aliases: ["v", "valibot"],
    importOf: (alias) => `* as ${alias}`,
    formsFor: (v) => ({
      annotation: (type) => `${v}.GenericSchema<unknown, ${type}>`,
      call: (name, ...given) => `${v}.${name}(${given.join(", ")})`,
      exactOptional: (schema) => `${v}.exactOptional(${schema})`,
      widened: (schema, by) => `${v}.${by}(${schema})`,
      object: (members, rest) => (rest ? `${v}.objectWithRest(${members}, ${rest})` : `${v}.object(${members})`),
      tuple: (elements, rest) => (rest ? `${v}.tupleWithRest(${elements}, ${rest})` : `${v}.strictTuple(${elements})`),
      tagged: (key, members) => `${v}.variant(${key}, ${members})`,
      oneOf: (texts) => `${v}.picklist(${texts})`,
      enum: (name) => `${v}.enum(${name})`,
      instance: (name) => `${v}.instance(${name})`,
      takesArrays: true,
      skipsProto: false,
    }),
    // Valibot's own messages quote the value, which may be a secret.
    validation: `const { issues = [] } = v.safeParse(schema, value);
  const problems = issues.map(
    (issue) => \`\${v.getDotPath(issue) ?? "the value"}: expected \${issue.expected ?? issue.type}\`,
  );`,
    helpers: {
      orMissing: `/** For a required member that may be \`undefined\`, which JSON leaves out. */
export function orMissing<T>(schema: v.GenericSchema<unknown, T>): v.GenericSchema<unknown, T | undefined> {
  return v.optional(schema);
}`,
      notArray: `/** Valibot takes an array for an object. */
export function notArray<T>(schema: v.GenericSchema<unknown, T>): v.GenericSchema<unknown, T> {
  return v.pipe(
    v.custom<unknown>((value) => !Array.isArray(value)),
    schema,
  );
}`,
    },
  };
}
