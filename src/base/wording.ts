/** How messages name a package. */
export function labelOf({ name, version, kind }: { name: string; version: string; kind?: string }): string {
  const label = version === "" ? name : `${name}@${version}`;
  return kind === "standard-library" ? `${label} (standard library)` : label;
}

/** Ends a sentence such as "It was left alone, because". */
export function whyGivenUp({ withdrawnFor = "", overran }: { withdrawnFor?: string; overran?: string }): string {
  if (overran) return `it went past ${withdrawnFor}`;
  return `rewriting it ${withdrawnFor.startsWith("a compiler failure") ? "causes" : "breaks"} ${withdrawnFor}`;
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** "a, b, c and 4 more" */
export function listSome(names: string[]): string {
  const shown = names.slice(0, 3).join(", ");
  return names.length > 3 ? `${shown} and ${names.length - 3} more` : shown;
}

/** `toLocaleString` would load the locale data, which costs more than the rest of the report. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** What moves the cursor, ends a line or reorders text. A tab does no harm. */
const CONTROL = /(?!\t)[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;
/** The first character of what CI services take for a command: `::error` to start a line, `##vso[` anywhere in one. */
const CI_COMMAND = /:(?=:)(?<=^\s*:)|#(?=#\w*\[)/g;

/** One line that a terminal or a CI log only shows. The escapes are JSON's, so JSON keeps its meaning. */
export function asPlainText(line: string): string {
  const escaped = (character: string): string =>
    character === "\n" ? "\\n" : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return line.replace(CONTROL, escaped).replace(CI_COMMAND, escaped);
}
