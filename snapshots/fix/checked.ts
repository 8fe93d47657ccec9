// Checks on data from outside. `soundly-typed fix` wrote this file, and it is yours to change.
import type { z } from "zod";

/** Gives back the very value that it got, with the keys that the schema does not know. */
export function checked<T>(schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  const problems = (result.success ? [] : result.error.issues).map(
    ({ path, message }) => `${path.join(".") || "the value"}: ${message}`,
  );
  if (problems.length > 0) {
    const error = new Error(`Unexpected data. ${problems.slice(0, 5).join("; ")}`);
    // To let such data through, give this error to `console.warn` instead.
    throw error;
  }
  return value as T;
}

/** Checks one member, such as the `data` of a response, and gives back its holder. */
export function checkedAt<Holder, Key extends keyof Holder>(
  schema: z.ZodType<Holder[Key]>,
  holder: Holder,
  key: Key,
): Holder {
  checked(schema, holder[key]);
  return holder;
}
