import { UserError } from "./errors.js";
import { isObject } from "./json.js";
import { closestTo } from "./suggest.js";

/** The part of JSON Schema that the configuration uses. Editors and the loader work from the same description. */
export type Schema = { description?: string } & (
  | { type: "boolean" }
  | { type?: undefined; enum: readonly (boolean | string)[] }
  | { type: "string"; enum?: readonly string[]; minLength?: 1 }
  | { type: "array"; items: Schema }
  | { type: "object"; properties?: Record<string, Schema>; additionalProperties: false | Schema }
);

const EXPECTED = { boolean: "true or false", string: "a string", array: "a list", object: "an object" };

/** Throws for the first thing in `value` that does not fit. `keys` lead from the top of `file` to it. */
export function validate(value: unknown, schema: Schema, file: string, keys: string[] = []): void {
  const refuse = (problem: string, nextStep: string): never => {
    throw new UserError(`${file}: ${problem}.`, nextStep);
  };
  const place = `"${keys.join(".")}"`;

  if (schema.type === undefined) {
    if (schema.enum.some((allowed) => allowed === value)) return;
    const choices = schema.enum.map((allowed) => JSON.stringify(allowed));
    refuse(`${place} is ${describe(value)}`, `Make it ${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}.`);
  } else if (schema.type === "object" && isObject(value)) {
    const known = schema.properties ?? {};
    for (const [key, child] of Object.entries(value)) {
      const childSchema = Object.hasOwn(known, key) ? known[key] : schema.additionalProperties;
      if (childSchema) validate(child, childSchema, file, [...keys, key]);
      else refuse(`unknown key ${JSON.stringify([...keys, key].join("."))}`, choose(key, Object.keys(known)));
    }
  } else if (schema.type === "array" && Array.isArray(value)) {
    value.forEach((item, index) => validate(item, schema.items, file, [...keys, String(index)]));
  } else if (schema.type === "string" && typeof value === "string") {
    if (schema.enum?.includes(value) === false) {
      refuse(`${place} cannot be ${JSON.stringify(value)}`, choose(value, schema.enum));
    }
    if (schema.minLength && value === "") refuse(`${place} is empty`, "Fill it in or remove it.");
  } else if (schema.type !== "boolean" || typeof value !== "boolean") {
    refuse(`${place} is ${describe(value)}`, `Make it ${EXPECTED[schema.type]}.`);
  }
}

export function choose(word: string, candidates: readonly string[]): string {
  const closest = closestTo(word, candidates);
  return closest ? `Did you mean "${closest}"?` : `Use one of: ${candidates.join(", ")}.`;
}

function describe(value: unknown): string {
  return Array.isArray(value) ? "a list" : isObject(value) ? "an object" : JSON.stringify(value);
}
