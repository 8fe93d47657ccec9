// In tests one mark may serve a whole file or a whole suite, and may loosen: their errors are many, and are seldom bugs.
import type { ts } from "ts-morph";
import { groupBy } from "../../base/collections.js";
import { writtenSpanOf } from "../../program/frameworks/translation.js";
import { OPEN_NAME } from "../../program/marks.js";
import { declarationOf } from "../../program/names.js";
import { isAccess, isJavaScript, unwrap } from "../../program/syntax.js";
import { isAny } from "../../program/types/parts.js";
import { lineEndOf } from "../../store/file-edits.js";
import type { Failure } from "../compare/compilation.js";
import { startWithComments, styleOf } from "../imports.js";
import { cast, markOf, type Mark, type Marker } from "./forms.js";
import { textOf } from "./type-text.js";

/** A mark that serves one value is better placed on that value. */
const FEWEST_SERVED = 2;

export interface Sourced {
  error: Failure;
  marker: Marker;
  /** Where each of its values enters. */
  sources: ts.Node[];
}

/** For each error, the marks that it shares with others. */
export function upstreamMarks(errors: Sourced[]): Map<Failure, Mark[]> {
  const offers = errors.flatMap(({ error, marker, sources }) =>
    sources.flatMap((source) =>
      [...onGlobal(marker, source), ...onClient(marker, source)].map((mark) => ({ error, source, mark })),
    ),
  );
  const shared = [...groupBy(offers, ({ mark }) => mark.slot).values()]
    .filter((group) => new Set(group.map(({ source }) => source)).size >= FEWEST_SERVED)
    .flat();
  return new Map(
    [...groupBy(shared, ({ error }) => error)].map(([error, own]) => [error, own.map(({ mark }) => mark)]),
  );
}

/** `declare const JSON: { parse(text: string): Unchecked } & typeof globalThis.JSON;`, which emits nothing. */
function onGlobal(marker: Marker, call: ts.Node): Mark[] {
  const { ts, before, lens } = marker;
  const tree = call.getSourceFile();
  if (!ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression)) return [];
  const { expression: owner, name } = call.expression;
  const [variable, method] = [declarationOf(ts, before, owner), before.getResolvedSignature(call)?.declaration];
  const isGlobal = ts.isIdentifier(owner) && variable && lens.authorOf(variable) === "standard-library";
  const first = tree.statements.find((statement) => !ts.isImportDeclaration(statement));
  const isPlainModule = ts.isExternalModule(tree) && !isJavaScript(tree) && writtenSpanOf(tree)?.file === tree.fileName;
  if (!isGlobal || !method || !first || !isPlainModule || !isAny(before.getTypeAtLocation(call))) return [];

  const required = (method as ts.SignatureDeclaration).parameters.filter((each) => !before.isOptionalParameter(each));
  if (call.arguments.length !== required.length) return [];
  const type = `{ ${name.text}(${required.map((each) => each.getText()).join(", ")}): any }`;
  const start = startWithComments(ts, first);
  return markOf(marker, { file: tree.fileName, start, end: start }, call, owner.text, ({ spell, comment }) => {
    const line = `declare const ${owner.text}: ${spell(type)} & typeof globalThis.${owner.text}`;
    return comment ? undefined : [line + styleOf(ts, tree).semicolon + lineEndOf(tree.text).repeat(2), ""];
  });
}

/** `const client = axios.create() as Open<AxiosInstance>`, on the furthest variable of a test that a value is read through. */
function onClient(marker: Marker, source: ts.Node): Mark[] {
  const { ts, before, isTest } = marker;
  const variableBehind = (value: ts.Node): ts.VariableDeclaration | undefined => {
    const inner = ts.isExpression(value) ? unwrap(ts, value) : value;
    if (isAccess(ts, inner) || ts.isCallExpression(inner) || ts.isAwaitExpression(inner))
      return variableBehind(inner.expression);
    const variable = ts.isBindingElement(inner)
      ? ts.walkUpBindingElementsAndPatterns(inner)
      : ts.isIdentifier(inner) && declarationOf(ts, before, inner);
    if (!variable || !ts.isVariableDeclaration(variable) || variable.type || !variable.initializer) return undefined;
    if (!marker.isOwn(variable) || !isTest(variable.getSourceFile().fileName) || seen.has(variable)) return undefined;
    seen.add(variable);
    return variableBehind(variable.initializer) ?? variable;
  };
  const seen = new Set<ts.Node>();
  const value = variableBehind(source)?.initializer;
  const type = value && before.getTypeAtLocation(value);
  return type && !isAny(type) ? cast(marker, value, textOf(marker, type, value, true), OPEN_NAME) : [];
}
