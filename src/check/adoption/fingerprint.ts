import { ts } from "ts-morph";
import { hashOf } from "../../text/hash.js";

/** What identifies a finding in its file when lines move and code is reformatted. */
export interface Fingerprint {
  /** The names of the declarations around it, outermost first. */
  within: string;
  code: string;
}

const MAX_CODE_LENGTH = 60;

export function fingerprintOf(node: ts.Node): Fingerprint {
  const names: string[] = [];
  for (let ancestor = node.parent; !ts.isSourceFile(ancestor); ancestor = ancestor.parent) {
    const { name } = ancestor as ts.NamedDeclaration;
    const isDeclaration = name && !ts.isPropertyAccessExpression(ancestor);
    if (isDeclaration && (ts.isMemberName(name) || ts.isStringLiteral(name))) names.unshift(name.text);
  }
  const code = codeOf(node);
  const short = code.length > MAX_CODE_LENGTH ? `${code.slice(0, MAX_CODE_LENGTH)}#${hashOf(code).slice(0, 8)}` : code;
  return { within: names.join("."), code: short };
}

/** Names, literals and keywords, without the punctuation that formatters move. A function's body is not its identity. */
function codeOf(node: ts.Node): string {
  if (ts.isStringLiteralLike(node)) return JSON.stringify(node.text);
  if (ts.isToken(node)) return /\w/.test(node.getText()) ? node.getText() : "";
  if (ts.isFunctionLike(node)) return ["function", ...node.parameters.map(codeOf)].join(" ");
  const parts: string[] = [];
  ts.forEachChild(node, (child) => void parts.push(codeOf(child)));
  return parts.filter(Boolean).join(" ");
}
