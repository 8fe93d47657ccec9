export type LibraryName = "zod" | "valibot";

/** The functions that `fix` writes once for a package, each when it is first needed. */
export type Helper = "checked" | "checkedAt" | "orMissing" | "notArray" | "withProto";

/** How one library spells each kind of schema. Arguments and results are source text. */
export interface Forms {
  /** The type of a schema of a type. */
  annotation: (type: string) => string;
  /** What the libraries spell alike but for the namespace: `string()`, `array(…)`, `literal(…)`, `lazy(…)`. */
  call: (name: string, ...given: string[]) => string;
  /** Absent where `name?: string` cannot be told from `name?: string | undefined`. */
  exactOptional?: (schema: string) => string;
  widened: (schema: string, by: "optional" | "nullable" | "nullish") => string;
  object: (members: string, rest: string | undefined) => string;
  tuple: (elements: string, rest: string | undefined) => string;
  tagged: (key: string, members: string) => string;
  oneOf: (texts: string) => string;
  enum: (name: string) => string;
  instance: (name: string) => string;
  /** Whether its schemas of objects also take an array. */
  takesArrays: boolean;
  /** Whether it passes over a member named `__proto__`. */
  skipsProto: boolean;
}

export interface Library {
  name: LibraryName;
  /** The names to import it by, the usual one first. */
  aliases: string[];
  importOf: (alias: string) => string;
  formsFor: (alias: string) => Forms;
  /** The statements of `checked` that put what is wrong with `value` into `problems`. */
  validation: string;
  /** The helpers that only this library needs, under its usual name. */
  helpers: Partial<Record<Helper, string>>;
}
