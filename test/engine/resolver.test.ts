// The analysis resolves names by itself, so the compiler's answers are the reference here.
import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { layoutOf } from "../../src/engine/graph/layout.js";
import { listingOf } from "../../src/engine/model/input-files.js";
import { Sources } from "../../src/engine/program/sources.js";
import { Workspace } from "../../src/engine/program/workspace.js";
import { outlineOf } from "../../src/engine/symbols/outline.js";
import { Symbols } from "../../src/engine/symbols/symbols.js";
import { inMemory, installed, installedLibrary } from "../support/engine.js";

function nameOf(node) {
  if (ts.isTypeReferenceNode(node)) return node.typeName;
  if (ts.isExpressionWithTypeArguments(node)) return node.expression;
  if (ts.isImportTypeNode(node)) return node.qualifier;
  return ts.isTypeQueryNode(node) && ts.isIdentifier(node.exprName) ? node.exprName : undefined;
}

/** Asks both about every name in the packages. */
function compare(packages) {
  const all = [installedLibrary(), ...packages];
  const sources = new Sources({ packages: all });
  const outlines = all.map((owner) => outlineOf(owner, layoutOf(owner, listingOf(owner)), sources));
  const workspace = new Workspace(sources, { packages: all }, outlines);
  const placeOf = (node) => `${node.getSourceFile().fileName}:${node.getStart()} ${ts.SyntaxKind[node.kind]}`;
  const placesOf = (nodes) => [...new Set(nodes.map(placeOf))].sort();
  const [differences, unresolved] = [[], []];
  let agreed = 0;

  for (const unit of packages.flatMap((owner) => workspace.graph.unitsOf(owner, "main"))) {
    const [scope, paths] = [workspace.graph.scopeOf(unit), workspace.pathsOf(unit)];
    const symbols = new Symbols(workspace, scope);
    const checker = workspace.program([{ scope, paths }], (path) => sources.original(path)).getTypeChecker();
    const visit = (node) => {
      const name = nameOf(node);
      if (name) {
        const symbol = checker.getSymbolAtLocation(name);
        const target = symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
        // The analysis has no use for static members or parameters, and finds type parameters by position.
        const theirs = (target?.declarations ?? []).filter((one) => !ts.isClassElement(one));
        if (!theirs.some((one) => ts.isParameter(one) || ts.isTypeParameterDeclaration(one))) {
          const [found, expected] = [placesOf(symbols.declarationsAt(name)), placesOf(theirs)];
          if (found.join() !== expected.join())
            differences.push({ name: name.getText(), at: placeOf(name), found, expected });
          else if (found.length === 0) unresolved.push(name.getText());
          else agreed++;
        }
      }
      ts.forEachChild(node, visit);
    };
    paths.forEach((path) => visit(sources.original(path)));
  }
  return { differences, unresolved, agreed };
}

test("names in real packages lead where the compiler says", () => {
  const names = ["@types/node", "undici-types", "@types/fs-extra", "commander", "yaml", "@types/estree", "diff"];
  const { differences, agreed } = compare(names.map((name) => installed(name)));
  expect(differences).toEqual([]);
  expect(agreed).toBeGreaterThan(10_000);
});

test("names in unusual places lead where the compiler says", () => {
  const { differences, unresolved } = compare([
    inMemory("modern", {
      "index.d.ts": `export * from "./parts.js";
        export * as parts from "./parts.js";
        export { Part as Renamed, default as Main } from "./parts.js";
        export interface Shadowed { own: 1 }`,
      "parts.d.ts": `export * from "./index.js";
        export interface Part { a: 1 }
        export interface Part { b: 1 }
        export interface Shadowed { passedOn: 1 }
        export default class Whole {}`,
    }),
    inMemory("assigned", {
      "index.d.ts": `declare class Tool { options: Tool.Options }
        declare namespace Tool { interface Options { owner: Tool } }
        declare namespace Tool.deep.er { type Settings = Options }
        export = Tool;
        export as namespace GlobalTool;`,
    }),
    inMemory("ambient", {
      "index.d.ts": `declare module "virtual" { interface First { next: Second } }
        declare module "virtual" { interface Second { back: First }  global { interface FromBlock {} } }
        declare module "alias" { export * from "virtual"; }
        declare namespace Space { interface Array {}  const Date: 1;  type Uses = [Array, Date, typeof Date, globalThis.Array<1>] }
        interface Window { tool: FromBlock }`,
    }),
    inMemory("plugin", {
      "index.d.ts": `import type { Part } from "../modern/index.js";
        declare module "../modern/index.js" { interface Part { c: Shadowed } }
        declare module "../assigned/index.js" { interface Options { extra: Part } }
        export type Both = [Part, import("../assigned/index.js").Options];`,
    }),
    inMemory("user", {
      "index.d.ts": `import Tool = require("../assigned/index.js");
        import Defaulted from "../assigned/index.js";
        import Whole from "../modern/parts.js";
        import * as modern from "../modern/index.js";
        import type { Promise } from "not-installed";
        import type { First } from "alias";
        import Deep = Tool.deep.er;
        declare const Map: 1;
        declare enum Level { Low }
        export declare class Heir extends Tool implements modern.Part {}
        export type All = [
          Defaulted.Options, Deep.Settings, Whole, modern.Main, modern.Renamed, modern.Shadowed, modern.parts.Shadowed,
          modern.Absent, Promise, First, Map<1, 1>, typeof Map, Level.Low, Window, GlobalTool.Options,
          typeof import("../modern/index.js").Main,
        ];`,
    }),
  ]);
  expect(differences).toEqual([]);
  expect(unresolved).toEqual(["modern.Absent", "Promise"]);
});
