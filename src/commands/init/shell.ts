// Joins the user's own script to a command of ours, so that neither changes what the other does or hides its failure.

/** What would reach across an `&&`: an operator that binds as loosely, or a command that ends or moves the shell. */
const NEEDS_GROUP = /\|\||[;\n]|(?<![&<>])&(?![&>])|(?:^|&&)\s*(?:cd|exec|exit)\b/;
const QUOTED = /\\[^]|'[^']*'|"(?:\\[^]|[^"\\])*"/g;

/** `before && script && after`, without the parts that are empty. */
export function chained(before: string, script: string, after: string): string {
  const [code, comment] = splitComment(script.trim());
  const own = code.replace(/(?<!\\)[\s;]+$/, "");
  const middle = (before || after) && NEEDS_GROUP.test(outline(own)) ? grouped(own) : own;
  return ([before, middle, after].filter(Boolean).join(" && ") + comment).trim();
}

/** The reverse of `chained`, for a `before` and an `after` that match `command`. */
export function unchained(script: string, command: RegExp): [before: string, script: string, after: string] {
  const [code, comment] = splitComment(script);
  const before = new RegExp(`^(${command.source})(?: && |$)`).exec(code);
  const rest = code.slice(before?.[0].length);
  const after = new RegExp(`(?:^| && )(${command.source})$`).exec(rest);
  const own = rest.slice(0, after?.index);
  const inner = own.slice(1, -1).trim();
  const isOurGroup = /^\(_*\)$/.test(outline(own)) && NEEDS_GROUP.test(outline(inner));
  return [before?.[1] ?? "", ((isOurGroup ? inner : own) + comment).trim(), after?.[1] ?? ""];
}

function grouped(code: string): string {
  // To bash, `((` starts arithmetic.
  return code.startsWith("(") ? `( ${code})` : `(${code})`;
}

/** Parts a script from the comment that ends it, after which nothing can be added. */
function splitComment(script: string): [code: string, comment: string] {
  const start = /(?:^#|\s+#).*(?:\s+#.*)*$/.exec(withoutQuoted(script))?.index ?? script.length;
  return [script.slice(0, start), script.slice(start).replace(/^#/, " #")];
}

function withoutQuoted(code: string): string {
  return code.replace(QUOTED, (quoted) => "_".repeat(quoted.length));
}

/** The script with everything in quotes or parentheses blanked out. */
function outline(code: string): string {
  let depth = 0;
  return withoutQuoted(code).replace(/[^]/g, (character) => {
    if (character === ")" && depth > 0) depth--;
    const shown = depth === 0 ? character : "_";
    if (character === "(") depth++;
    return shown;
  });
}
