import type { Library } from "./library.js";

export function zod([major = 4, minor = 0]: number[]): Library {
  const isOld = major < 4;
  return {
    name: "zod",
    aliases: ["z", "zod"],
    importOf: (alias) => (alias === "z" ? "z" : `z as ${alias}`),
    formsFor: (z) => ({
      annotation: (type) => `${z}.ZodType<${type}>`,
      call: (name, ...given) => `${z}.${name}(${given.join(", ")})`,
      exactOptional: isOld || (major === 4 && minor < 3) ? undefined : (schema) => `${schema}.exactOptional()`,
      widened: (schema, by) => `${schema}.${by}()`,
      object: (members, rest) => `${z}.object(${members})${rest ? `.catchall(${rest})` : ""}`,
      tuple: (elements, rest) => `${z}.tuple(${elements})${rest ? `.rest(${rest})` : ""}`,
      tagged: (key, members) => `${z}.discriminatedUnion(${key}, ${members})`,
      oneOf: (texts) => `${z}.enum(${texts})`,
      enum: (name) => `${z}.${isOld ? "nativeEnum" : "enum"}(${name})`,
      instance: (name) => `${z}.instanceof(${name})`,
      takesArrays: false,
      skipsProto: !isOld,
    }),
    validation: `const result = schema.safeParse(value);
  const problems = (result.success ? [] : result.error.issues).map(
    ({ path, message }) => \`\${path.join(".") || "the value"}: \${message}\`,
  );`,
    helpers: {
      orMissing: `/** For a required member that may be \`undefined\`, which JSON leaves out. */
export function orMissing<T>(schema: z.ZodType<T>): z.ZodType<NonNullable<T>> {
  return schema.optional() as z.ZodType as z.ZodType<NonNullable<T>>;
}`,
      withProto: `/** Zod passes over a member named \`__proto__\`, which JSON can hold like any other. */
export function withProto<T>(member: z.ZodType, schema: z.ZodType<T>): z.ZodType<T> {
  const fits = (value: unknown): boolean => {
    const own = Object.getOwnPropertyDescriptor(value ?? {}, "__proto__");
    return z.object({ member }).safeParse(own ? { member: own.value as unknown } : {}).success;
  };
  return z
    .unknown()
    .refine(fits, { path: ["__proto__"] })
    .pipe(schema);
}`,
    },
  };
}
