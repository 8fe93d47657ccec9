import { ts } from "ts-morph";
import { hashOf } from "../../base/text/hash.js";
import { childrenOf, tokensOf } from "../../program/syntax.js";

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
function codeOf(root: ts.Node): string {
  const file = root.getSourceFile();
  return tokensOf(ts, root, (node) => (ts.isFunctionLike(node) ? node.parameters : childrenOf(node)))
    .map((token) => (ts.isStringLiteralLike(token) ? JSON.stringify(token.text) : token.getText(file)))
    .filter((text) => /[\p{L}\p{N}"]/u.test(text))
    .join(" ");
}
