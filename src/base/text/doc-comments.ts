const COMMENT = /\/\*[^]*?\*\/|\/\/.*/.source;
const STRING = /"[^"\\]*(?:\\[^][^"\\]*)*"|'[^'\\]*(?:\\[^][^'\\]*)*'/.source;
const FLAT_SUBSTITUTION = String.raw`\$\{(?:[^\x60"'{}/]|${STRING})*\}`;
const FLAT_TEMPLATE = String.raw`\x60(?:[^\x60\\$]|\\[^]|\$(?!\{)|${FLAT_SUBSTITUTION})*\x60`;
/** Only a parser can tell where any other template ends, so the rest of the file counts as part of it. */
const OTHER_TEMPLATE = /`[^]*/.source;
/** Comments, and the strings that can hold what looks like one. */
const COMMENT_OR_STRING = new RegExp([COMMENT, STRING, FLAT_TEMPLATE, OTHER_TEMPLATE].join("|"), "g");

/** They are over half of a declaration file's text, and mean nothing to the checker. */
export function withoutDocComments(text: string): string {
  return text.replace(COMMENT_OR_STRING, (token, start: number) => (isDispensable(token, start, text) ? "" : token));
}

/** Returns a function that turns an offset of `withoutDocComments(text)` into one of `text`. */
export function offsetsWithDocComments(text: string): (offset: number) => number {
  const removed = [...text.matchAll(COMMENT_OR_STRING)].filter(({ 0: token, index }) =>
    isDispensable(token, index, text),
  );
  return (offset) => removed.reduce((at, { 0: token, index }) => (index <= at ? at + token.length : at), offset);
}

/** One that shares its line with the code before it may hold the only line break between two members. */
function isDispensable(token: string, start: number, text: string): boolean {
  if (!token.startsWith("/**") || token.includes("@ts-")) return false;
  let before = start - 1;
  while (text[before] === " " || text[before] === "\t") before--;
  return before < 0 || text[before] === "\n";
}
