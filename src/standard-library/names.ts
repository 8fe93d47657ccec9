// The names of a compiler's libraries, and how they refer to each other.

const LIB_FILE = /(?:^|\/)lib\.(.+)\.d\.ts$/;
const LIB_REFERENCE = /^\/\/\/\s*<reference\s+lib=["']([^"']+)["']\s*\/>/gm;
const OLD_NAMES: Record<string, string> = { es6: "es2015", es7: "es2016" };

export const HOSTS = ["dom", "webworker"];

/** Absent for a target's default file, which only lists other libraries and which no tsconfig can name. */
export function libNameOf(path: string): string | undefined {
  const name = LIB_FILE.exec(path)?.[1];
  return name === undefined || name === "es6" || name.endsWith(".full") ? undefined : name;
}

export function isEdition(name: string): boolean {
  return /^es(\d+|next)$/.test(name);
}

/** `es2022` for `es2022.array`. */
export function stemOf(name: string): string {
  return name.replace(/\..*/, "");
}

export function libReferencesIn(text: string): string[] {
  return [...text.matchAll(LIB_REFERENCE)].map(([, name = ""]) => name);
}

/** Reads a name as the compiler does: in any case, and an `esnext` feature also after it has moved to an edition. */
export function resolveLibName(given: string, available: string[]): string | undefined {
  const lowered = given.toLowerCase();
  const name = OLD_NAMES[lowered] ?? lowered;
  if (available.includes(name)) return name;
  const feature = /^esnext(\..+)$/.exec(name)?.[1];
  const moved = available.filter((other) => isEdition(stemOf(other)) && other === `${stemOf(other)}${feature}`);
  return moved.sort().at(-1);
}
