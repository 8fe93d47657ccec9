// Names the installed declaration through which a value entered, and says what kind of data it can deliver.
import path from "node:path";
import type { ts } from "ts-morph";
import { packageNameIn } from "../base/paths.js";
import { stepBack } from "../program/flow/back.js";
import { shownSpanOf } from "../program/frameworks/translation.js";
import { symbolOf, type Reader } from "../program/names.js";
import { findAll } from "../program/syntax.js";
import { isInstalled, type Lens } from "./lens.js";
import { isJsonParse, type Origin } from "./origin.js";
import type { DataSource, Entry, Medium } from "./place.js";

/** Aliases and defaults that are followed in search of the `any` behind a declaration. */
const MOST_REFERENCES = 20;

export function sourceOf({ ts }: Reader, declaration: ts.Node): DataSource {
  const file = declaration.getSourceFile().fileName;
  const name = packageNameIn(file) ?? path.basename(file);
  const names: string[] = [];
  for (let node = declaration; node.parent; node = node.parent) {
    const { name } = node as ts.NamedDeclaration;
    const isScope = ts.isModuleDeclaration(node) && (ts.isStringLiteral(node.name) || node.name.text === "global");
    if (name && !isScope && !ts.isParameter(node) && !ts.isTypeParameterDeclaration(node))
      names.unshift(name.getText().replace(/["']/g, ""));
  }
  // TypeScript 7 and `lib --install` keep the standard library in packages of other names.
  return { package: name.startsWith("@typescript/") ? "typescript" : name, declaration: names.join(".") };
}

export function entryOf(lens: Lens, origin: Origin): Entry {
  const { ts } = lens;
  const { place, declarations, mark, wrapper } = origin;
  const name = wrapper && ts.getNameOfDeclaration(wrapper as ts.Declaration);
  const wrapperSpan = name && shownSpanOf(name);
  return {
    span: shownSpanOf(place),
    source: declarations[0] && sourceOf(lens, declarations[0]),
    through: declarations.flatMap((declaration) => {
      const { type } = declaration as ts.HasType;
      const source = sourceOf(lens, declaration);
      const named = type ? findAll(type, ts.isTypeReferenceNode) : [];
      return [source, ...named.map(({ typeName }) => ({ ...source, declaration: typeName.getText() }))];
    }),
    isMarked: mark !== undefined,
    wrapper: wrapperSpan && { ...wrapperSpan, name: name.getText() },
    medium: mediumOf(lens, origin),
  };
}

/**
 * JSON comes from `JSON.parse` without a reviver, and from the `json()` that the Fetch standard gives a body. The
 * environment is `process.env` and `import.meta.env`, but for the members that a package declares by name.
 */
export function mediumOf(lens: Lens, { place, declarations }: Origin): Medium | undefined {
  const { ts } = lens;
  if (isJsonParse(lens, place)) return place.arguments.length === 1 ? "json" : undefined;
  const isBody =
    ts.isCallExpression(place) && /\.json$/.test(place.expression.getText()) && place.arguments.length === 0;
  if (isBody) return "json";
  const { holder, reads } = declarations.length > 0 ? stepBack(lens, place) : { holder: undefined, reads: [] };
  const text = (holder && ts.isVariableDeclaration(holder) ? holder.initializer : holder)?.getText() ?? "";
  return /^(process|import\.meta)\.env$/.test(text) && reads.every(ts.isIndexSignatureDeclaration)
    ? "environment"
    : undefined;
}

/** The lines on which the `any` behind some declarations may be written, the nearest first. They count from 1. */
export function linesBehind(lens: Lens, declarations: readonly ts.Node[]): { file: string; line: number }[] {
  const { ts, checker } = lens;
  const queue = new Set(declarations.toReversed());
  return [
    ...(function* () {
      for (const node of queue) {
        const tree = node.getSourceFile();
        const { type, default: fallback } = node as ts.ParameterDeclaration & ts.TypeParameterDeclaration;
        const written = type ?? fallback;
        const anys = written ? findAll(written, (each): each is ts.Node => each.kind === ts.SyntaxKind.AnyKeyword) : [];
        for (const at of [...anys, ...(anys.length > 0 || !written ? [node] : [])])
          yield { file: tree.fileName, line: tree.getLineAndCharacterOfPosition(at.getStart()).line + 1 };
        const names = written ? findAll(written, ts.isTypeReferenceNode).map(({ typeName }) => typeName) : [];
        const next = names.flatMap((name) => symbolOf(ts, checker, name)?.declarations ?? []);
        const { typeParameters = [] } = node as Partial<ts.InterfaceDeclaration>;
        for (const each of [...next, ...typeParameters])
          if (queue.size < MOST_REFERENCES && isInstalled(lens, each)) queue.add(each);
      }
    })(),
  ];
}
