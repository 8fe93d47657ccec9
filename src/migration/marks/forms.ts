// The ways to write a mark. Each only adds text, on the lines that are there.
import type { ts } from "ts-morph";
import type { Patch } from "../../../transforms/contract.js";
import type { Compiler } from "../../program/compiler.js";
import { isAccess, isCall, isJavaScript, isName, type Call } from "../../program/syntax.js";
import type { Change } from "../compare/revision.js";
import { MARK, takesAnyExpression } from "./existing.js";

export interface Mark extends Change {
  /** The code that is marked. */
  start: number;
  end: number;
  /** Equal for marks that compete for one place. */
  slot: string;
  /** Whether it gives back the very type that the code had. Any other may hide an error that is made later. */
  isExact: boolean;
  /** Set when it opens a statement with a parenthesis that would call the line above. */
  needsSemicolon?: boolean;
}

/** `value as T`, or in JavaScript a `@type` comment before `(value)`. */
export function cast(ts: Compiler, value: ts.Node, type: string | undefined, isExact = true): Mark[] {
  if (type === undefined || !canBeCast(ts, value)) return [];
  const isTight = ts.isLeftHandSideExpression(value) || ts.isPrefixUnaryExpression(value);
  const [open, close] = isTight ? ["", ` as ${type} ${MARK}`] : ["(", `) as ${type} ${MARK}`];
  const inTypeScript = takesAnyExpression(ts, value) ? [open, close] : [`(${open}`, `${close})`];
  const [before = "", after = ""] = isJavaScript(value) ? [`/** @type {${type}} */ (`, ` ${MARK})`] : inTypeScript;
  return [{ ...around(value, "cast", before, after, isExact), needsSemicolon: continuesLineAbove(ts, value) }];
}

/** `(error: any) => …`, for a parameter that has no type of its own. */
export function annotate(ts: Compiler, parameter: ts.ParameterDeclaration, type: string | undefined): Mark[] {
  if (type === undefined) return [];
  const owner = parameter.parent;
  const isBare =
    ts.isArrowFunction(owner) && !owner.getChildren().some(({ kind }) => kind === ts.SyntaxKind.OpenParenToken);
  const [open, close] = isBare ? ["(", ")"] : ["", ""];
  if (!isJavaScript(parameter)) {
    return [around(parameter.questionToken ?? parameter.name, "annotation", open, `: ${type} ${MARK}${close}`, true)];
  }
  if (parameter.dotDotDotToken) return [];
  return [around(parameter.name, "annotation", `${open}/** @type {${type}} */ `, ` ${MARK}${close}`, true)];
}

/** `get<any>(url)` or `ElementRef<any>` */
export function giveAnyArguments(ts: Compiler, generic: Call | ts.TypeReferenceNode, count: number): Mark[] {
  if (count === 0 || generic.typeArguments || isJavaScript(generic)) return [];
  const name = ts.isTypeReferenceNode(generic)
    ? generic.typeName
    : ((generic as ts.CallExpression).questionDotToken ?? generic.expression);
  return [around(name, "arguments", "", `<${Array<string>(count).fill("any").join(", ")} ${MARK}>`, true)];
}

/** `Dog | any` or `Response & { body: any }`, which leave the type that was written for the day the mark goes. */
export function widen(ts: Compiler, type: ts.TypeNode | undefined, addition: string, isExact: boolean): Mark[] {
  if (!type || isJavaScript(type)) return [];
  const endsInType = ts.isFunctionLike(type) || ts.isConditionalTypeNode(type);
  if (endsInType || (ts.isUnionTypeNode(type) && addition.startsWith("&"))) return [];
  return [around(type, "widening", "", ` ${addition} ${MARK}`, isExact)];
}

/** Whether parentheses and a type can go around a node, and leave what it does alone. */
export function canBeCast(ts: Compiler, node: ts.Node): boolean {
  const { parent } = node;
  if (!ts.isExpression(node) || isName(node) || ts.isSpreadElement(node) || ts.isOmittedExpression(node)) return false;
  if (ts.isJsxAttribute(parent) || ts.isJsxElement(parent) || ts.isJsxFragment(parent) || ts.isJsxExpression(node))
    return false;
  if (ts.findAncestor(node, ts.isTypeQueryNode) || ts.isDeleteExpression(parent)) return false;
  if (node.kind === ts.SyntaxKind.SuperKeyword || node.kind === ts.SyntaxKind.ImportKeyword) return false;
  // `(a?.b as any).c` throws where `a?.b.c` gives undefined.
  const isContinued =
    (isAccess(ts, parent) || isCall(ts, parent) || ts.isNonNullExpression(parent)) && parent.expression === node;
  return !(isContinued && ts.isOptionalChain(node));
}

function around(node: ts.Node, form: string, before: string, after: string, isExact: boolean): Mark {
  const [file, start, end] = [node.getSourceFile().fileName, node.getStart(), node.end];
  const patch: Patch = [start, end, before, [start, end], after];
  return { file, start, end, slot: `${file} ${start} ${end} ${form}`, isExact, patches: [patch] };
}

function continuesLineAbove(ts: Compiler, node: ts.Node): boolean {
  const statement = ts.findAncestor(node, ts.isStatement);
  if (statement?.getStart() !== node.getStart()) return false;
  const { statements = [] } = statement.parent as { statements?: readonly ts.Node[] };
  const above = statements[statements.indexOf(statement) - 1]?.getText();
  if (above === undefined || above.endsWith(";")) return false;
  const joined = ts.createSourceFile(node.getSourceFile().fileName, `${above}\n(0)`, ts.ScriptTarget.Latest);
  return joined.statements.length === 1;
}
