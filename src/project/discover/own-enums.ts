const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`[^`$]*`/g;
const ENUM_BODY = new RegExp(String.raw`\benum\s+[^\s{]+\s*\{(?:[^}"'\x60/]+|${COMMENT_OR_STRING.source}|[^}])*`, "g");
/** The letters of `0xff` and `1e3` start no name. */
const NAME_IN_INITIALIZER = /=[^,]*?(?<![\w.])[\p{L}_$]/u;

/** Whether a source has an enum like `enum Mine { Ok = Code.Ok }`, whose value may come from an installed one. */
export function hasDerivedEnum(text: string): boolean {
  return (text.match(ENUM_BODY) ?? []).some((body) => NAME_IN_INITIALIZER.test(body.replace(COMMENT_OR_STRING, "")));
}
