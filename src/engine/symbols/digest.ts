import { posix } from "node:path";
import type { ts } from "ts-morph";
import {
  isConditionalTypeNode,
  isEnumDeclaration,
  isExportAssignment,
  isExportDeclaration,
  isExpressionWithTypeArguments,
  isExternalModule,
  isExternalModuleReference,
  isIdentifier,
  isImportDeclaration,
  isImportEqualsDeclaration,
  isImportTypeNode,
  isLiteralTypeNode,
  isModuleBlock,
  isModuleDeclaration,
  isNamedExports,
  isNamedImports,
  isNamespaceExportDeclaration,
  isPropertyAccessExpression,
  isQualifiedName,
  isStringLiteral,
  isTypeLiteralNode,
  isTypeQueryNode,
  isVariableStatement,
  SyntaxKind,
} from "../../../transforms/nodes.js";
import { isNamedType, hasModifier, ownName } from "../../../transforms/syntax.js";
import { hashOf } from "../../base/text/hash.js";
import { importNameOf, splitSpecifier } from "../graph/package-lookup.js";
import { isRelative } from "../graph/relative.js";
import type { Digest } from "../model/stage-results.js";
import { contentsOf } from "./contents.js";
import { declaredBy } from "./symbols.js";
import { isGlobalBlock } from "./tables.js";

/** A relative import that leaves its package could name any module, and is recorded under this name. */
const ANY_MODULE = '".."';

interface Entry {
  texts: string[];
  mentions: Set<string>;
  contents: Set<string>;
}

/** Where a statement stands. `holder` is the name of the namespace or module whose contents it adds to. */
interface Position {
  path: string;
  holder: string;
}

/** Sums up a part's declarations by name, from syntax alone. Declarations that share a name share an entry. */
export function digestOf(packageName: string, files: Map<string, ts.SourceFile>, resolution: string): Digest {
  const ownModule = `"${importNameOf(packageName)}"`;
  const entries = new Map<string, Entry>();
  const structure = [resolution];
  let folder = "";

  const entryFor = (name: string): Entry => {
    let entry = entries.get(name);
    if (!entry) entries.set(name, (entry = { texts: [], mentions: new Set(), contents: new Set() }));
    return entry;
  };
  const declare = (
    name: string,
    { path, holder }: Position,
    text: string,
    mentions: Iterable<string>,
    isType = false,
  ): Entry => {
    const entry = entryFor(name);
    entry.texts.push(path, text);
    for (const mention of mentions) entry.mentions.add(mention);
    if (!isType) entryFor(holder).contents.add(name);
    return entry;
  };
  /** @param path What is only looked into on the way to a target: the `a` of `a.b`. */
  const alias = (name: string, at: Position, text: string, targets: string[], path: string[] = []): void => {
    const { contents } = declare(name, at, text, [...path, ...targets]);
    for (const target of targets) contents.add(target);
  };
  const dottedAlias = (name: string, at: Position, node: ts.Node, target: ts.Node): void =>
    alias(name, at, node.getText(), namesIn(target).slice(-1), namesIn(target));
  /** `"fs/promises"` may be an ambient module, or a file of the package `fs`. */
  const modulesAt = (specifier: ts.Node | undefined): string[] => {
    if (!specifier || !isStringLiteral(specifier)) return [];
    const { text } = specifier;
    if (!isRelative(text)) return [`"${text}"`, `"${splitSpecifier(text)[0]}"`];
    return [posix.join(folder, text).startsWith("..") ? ANY_MODULE : ownModule];
  };
  const defaultsOf = (modules: string[]): string[] => modules.map((module) => `default ${module}`);
  const withDefaults = (modules: string[]): string[] => [...modules, ...defaultsOf(modules)];

  const visitLinks = (node: ts.ImportDeclaration | ts.ExportDeclaration, at: Position): void => {
    const modules = modulesAt(node.moduleSpecifier);
    const text = node.moduleSpecifier?.getText() ?? "";
    const clause = isImportDeclaration(node) ? node.importClause : undefined;
    const listed = isImportDeclaration(node) ? clause?.namedBindings : node.exportClause;
    if (clause?.name) alias(clause.name.text, at, text, withDefaults(modules));
    if (listed && (isNamedImports(listed) || isNamedExports(listed))) {
      for (const { name, propertyName = name } of listed.elements) {
        const own = name.text === "default" ? `default ${at.holder}` : name.text;
        // What `export =` names decides what the other exports are.
        alias(
          own,
          at,
          text + propertyName.text,
          propertyName.text === "default" ? defaultsOf(modules) : [propertyName.text],
          defaultsOf(modules),
        );
      }
    } else if (listed) {
      alias(listed.name.text, at, text, withDefaults(modules));
    } else if (!clause) {
      structure.push(at.path, node.getText());
      alias(`default ${at.holder}`, at, "", defaultsOf(modules));
      for (const module of modules) entryFor(at.holder).contents.add(module);
    }
  };

  const visitBlock = (node: ts.ModuleDeclaration, at: Position): void => {
    const name = isGlobalBlock(node) ? "globalThis" : isIdentifier(node.name) ? node.name.text : `"${node.name.text}"`;
    const inside = { path: `${at.path} ${name}`, holder: name };
    if (isStringLiteral(node.name)) {
      structure.push(name);
      for (const module of modulesAt(node.name)) entryFor(module).contents.add(name);
    } else if (!isGlobalBlock(node)) {
      declare(name, at, String(hasModifier(node, SyntaxKind.ExportKeyword)), []);
    }
    if (node.body) visitAll(isModuleBlock(node.body) ? node.body.statements : [node.body as ts.Statement], inside);
  };

  const visitAll = (statements: readonly ts.Statement[], outer: Position): void => {
    // A list of exports stops the other declarations from being exported.
    const listsExports = statements.some((one) => isExportDeclaration(one) || isExportAssignment(one));
    const at = { ...outer, path: outer.path + Number(listsExports) };
    for (const node of statements) {
      if (isImportDeclaration(node) || isExportDeclaration(node)) visitLinks(node, at);
      else if (isModuleDeclaration(node)) visitBlock(node, at);
      else if (isExportAssignment(node)) dottedAlias(`default ${at.holder}`, at, node, node.expression);
      else if (isNamespaceExportDeclaration(node)) alias(node.name.text, at, "umd", withDefaults([ownModule]));
      else if (isImportEqualsDeclaration(node)) {
        const { moduleReference: target } = node;
        if (!isExternalModuleReference(target)) dottedAlias(node.name.text, at, node, target);
        else alias(node.name.text, at, node.getText(), withDefaults(modulesAt(target.expression)));
      } else {
        const text = node.getText();
        const mentions = mentionsIn(node, text, (specifier) => withDefaults(modulesAt(specifier)));
        for (const name of declaredBy(node).map((declaration) => ownName(declaration) ?? "")) {
          declare(name, at, text, mentions, isNamedType(node) && node.kind !== SyntaxKind.ClassDeclaration);
          if (hasModifier(node, SyntaxKind.DefaultKeyword)) alias(`default ${at.holder}`, at, name, [name]);
        }
      }
    }
  };

  entryFor(ANY_MODULE).contents.add(ownModule);
  alias(`default ${ANY_MODULE}`, { path: "", holder: ANY_MODULE }, "", [`default ${ownModule}`]);
  for (const [path, file] of files) {
    folder = posix.dirname(path);
    structure.push(...file.typeReferenceDirectives.map(({ fileName }) => fileName));
    visitAll(file.statements, {
      path: `${packageName} ${path}`,
      holder: isExternalModule(file) ? ownModule : "globalThis",
    });
  }
  return {
    structure: hashOf(structure.join("\0")),
    entries: [...entries].map(([name, { texts, mentions, contents }]) => [
      name,
      hashOf(`${name}\0${texts.join("\0")}`).slice(0, 24),
      [...mentions],
      [...contents],
    ]),
  };
}

function mentionsIn(statement: ts.Statement, text: string, modulesAt: (specifier: ts.Node) => string[]): Set<string> {
  const { references, values } = contentsOf(statement);
  const mentions = new Set<string>();
  const add = (names: string[], isWhole: boolean): void => {
    for (const name of names) mentions.add(name);
    if (isWhole && names.length > 0) mentions.add(`*${names.at(-1)}`);
  };
  for (const reference of references) {
    if (isExpressionWithTypeArguments(reference)) {
      // A class also inherits the values of a namespace that merges with its base.
      add(namesIn(reference.expression), statement.kind === SyntaxKind.ClassDeclaration);
    } else if (isImportTypeNode(reference)) {
      const { argument, qualifier, isTypeOf } = reference;
      for (const module of isLiteralTypeNode(argument) ? modulesAt(argument.literal) : []) add([module], !qualifier);
      if (qualifier) add(namesIn(qualifier), isTypeOf);
    } else {
      add(namesIn(reference.typeName), false);
    }
  }
  for (const name of values) {
    const tested = isTypeQueryNode(name.parent) ? testedNamesOf(name.parent) : undefined;
    add(tested ?? namesIn(name), tested === undefined);
  }
  // Constants are named by initializers, and by computed names such as `[key]: string`.
  const hasInitializers = isEnumDeclaration(statement) || isVariableStatement(statement);
  for (const [, name] of text.matchAll(hasInitializers ? INITIALIZER_WORD : COMPUTED_NAME)) mentions.add(name!);
  return mentions;
}

const INITIALIZER_WORD = /(?:[=[.|&+(<>*-]) ?([A-Za-z_$][\w$]*)/g;
const COMPUTED_NAME = /(?:\[|= )([A-Za-z_$][\w$]*)(?:\]\??[:(<]|[;.])/g;

/** `typeof globalThis extends { URL: infer T } ? T : never` looks at `URL` alone. */
function testedNamesOf(query: ts.TypeQueryNode): string[] | undefined {
  const { parent } = query;
  if (!isConditionalTypeNode(parent) || parent.checkType !== query || !isTypeLiteralNode(parent.extendsType)) {
    return undefined;
  }
  return [...namesIn(query.exprName), ...parent.extendsType.members.map((member) => `*${ownName(member)}`)];
}

/** `a.b.c` gives a, b and c. */
function namesIn(name: ts.Node): string[] {
  if (isQualifiedName(name)) return [...namesIn(name.left), name.right.text];
  if (isPropertyAccessExpression(name)) return [...namesIn(name.expression), name.name.text];
  return isIdentifier(name) ? [name.text] : [];
}
