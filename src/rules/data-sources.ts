// Names the installed declaration through which a value entered.
import path from "node:path";
import { ts } from "ts-morph";
import { isNamedWithin } from "../../transforms/dotted-names.js";
import { shownSpanOf, translationOf } from "../program/frameworks/translation.js";
import { findAll } from "../program/syntax.js";
import type { Config } from "../project/config/schema.js";
import { settingsFor } from "../project/config/settings.js";
import type { Origin } from "./rule.js";

export interface DataSource {
  package: string;
  /** A dotted name, as `keep` takes it. */
  declaration: string;
}

export function sourceOf(declaration: ts.Node): DataSource {
  const file = declaration.getSourceFile().fileName;
  const name = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1] ?? path.basename(file);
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

/** "JSON.parse", or "Body.json, on line 4" if that is not where the finding is. */
export function describeOrigin({ place, declarations }: Origin, finding: ts.Node): string {
  const { package: name, declaration } = sourceOf(declarations[0]!);
  const named = name === "typescript" ? declaration : `${declaration} of ${name}`;
  const lineOf = (node: ts.Node): number => {
    const tree = node.getSourceFile();
    const span = translationOf(tree) && shownSpanOf(node);
    if (!span) return tree.getLineAndCharacterOfPosition(node.getStart()).line + 1;
    return (ts.sys.readFile(span.file) ?? "").slice(0, span.start).split("\n").length;
  };
  const file = place.getSourceFile();
  if (file !== finding.getSourceFile()) return `${named}, at ${path.basename(file.fileName)}:${lineOf(place)}`;
  return lineOf(place) === lineOf(finding) ? named : `${named}, on line ${lineOf(place)}`;
}

/** Whether the configuration keeps a declaration that a value came through, or a type that such a declaration names. */
export function isKept({ declarations }: Origin, config: Config): boolean {
  return declarations.some((declaration) => {
    const { package: name, declaration: dotted } = sourceOf(declaration);
    const { keep = [] } = settingsFor({ name, aliases: [] }, config) ?? {};
    const written = keep.length > 0 ? (declaration as ts.HasType).type : undefined;
    const named = written ? findAll(written, ts.isTypeReferenceNode).map(({ typeName }) => typeName.getText()) : [];
    return keep.some((kept) => [dotted, ...named].some((each) => isNamedWithin(each, kept)));
  });
}
