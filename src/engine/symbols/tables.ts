import { ts } from "ts-morph";
import {
  isExportAssignment,
  isExportDeclaration,
  isExternalModule,
  isIdentifier,
  isImportDeclaration,
  isImportEqualsDeclaration,
  isModuleBlock,
  isModuleDeclaration,
  isNamedExports,
  isNamedImports,
  isNamespaceExportDeclaration,
  isSourceFile,
  isStringLiteral,
  isVariableStatement,
  SyntaxKind,
} from "../../../transforms/nodes.js";
import { hasModifier } from "../../../transforms/syntax.js";
import { addTo } from "../../base/collections.js";

/** What holds statements. */
export type Container = ts.SourceFile | ts.ModuleDeclaration;

/** The names that one file or block declares. Imports and exports stand for what they lead to. */
export interface Table {
  locals: Map<string, ts.Declaration[]>;
  exports: Map<string, ts.Declaration[]>;
  /** The modules of `export * from`. */
  stars: ts.StringLiteral[];
  /** `declare module "name"` and `declare global`. */
  blocks: ts.ModuleDeclaration[];
  /** `export as namespace Name`. */
  umd: ts.NamespaceExportDeclaration[];
}

/** The name under which `export =` is kept. */
export const ASSIGNED = "export=";

const known = new WeakMap<Container, Table>();

export function tableOf(container: Container): Table {
  let table = known.get(container);
  if (!table) known.set(container, (table = tabulate(container)));
  return table;
}

export function containerOf({ parent }: ts.Node): Container {
  return isContainer(parent) ? parent : containerOf(parent);
}

export function isContainer(node: ts.Node): node is Container {
  return node.kind === SyntaxKind.SourceFile || node.kind === SyntaxKind.ModuleDeclaration;
}

export function isGlobalBlock({ flags }: ts.Node): boolean {
  return (flags & ts.NodeFlags.GlobalAugmentation) !== 0;
}

/** A script, or a `declare global` block. */
export function declaresGlobals(container: Container): boolean {
  return isSourceFile(container) ? !isExternalModule(container) : isGlobalBlock(container);
}

/** A `declare module "name"` that adds to a module, and does not define one. */
export function isAugmentation(node: ts.Node): boolean {
  if (!isModuleDeclaration(node) || !isStringLiteral(node.name)) return false;
  return !isSourceFile(node.parent) || isExternalModule(node.parent);
}

function statementsOf(container: Container): readonly ts.Statement[] {
  if (isSourceFile(container)) return container.statements;
  const { body } = container;
  return body && isModuleBlock(body) ? body.statements : body && isModuleDeclaration(body) ? [body] : [];
}

function tabulate(container: Container): Table {
  const table: Table = { locals: new Map(), exports: new Map(), stars: [], blocks: [], umd: [] };
  const statements = statementsOf(container);
  // Declarations are exported without saying so, unless their block lists its exports.
  const exportsAll =
    declaresGlobals(container) ||
    ((!isSourceFile(container) || container.isDeclarationFile) &&
      !statements.some((statement) => isExportDeclaration(statement) || isExportAssignment(statement)));

  const declare = (declaration: ts.NamedDeclaration, statement: ts.Statement, isImplied: boolean): void => {
    const name = declaration.name && isIdentifier(declaration.name) ? declaration.name.text : undefined;
    if (name !== undefined) addTo(table.locals, name, declaration);
    if (hasModifier(statement, SyntaxKind.DefaultKeyword)) addTo(table.exports, "default", declaration);
    else if (name !== undefined && (isImplied || hasModifier(statement, SyntaxKind.ExportKeyword)))
      addTo(table.exports, name, declaration);
  };

  for (const statement of statements) {
    if (isImportDeclaration(statement)) {
      for (const binding of bindingsOf(statement)) declare(binding, statement, false);
    } else if (isExportDeclaration(statement)) {
      const { exportClause: clause, moduleSpecifier } = statement;
      const listed = clause ? (isNamedExports(clause) ? clause.elements : [clause]) : [];
      for (const element of listed) addTo(table.exports, element.name.text, element);
      if (!clause && moduleSpecifier && isStringLiteral(moduleSpecifier)) table.stars.push(moduleSpecifier);
    } else if (isExportAssignment(statement)) {
      addTo(table.exports, statement.isExportEquals ? ASSIGNED : "default", statement);
    } else if (isNamespaceExportDeclaration(statement)) {
      table.umd.push(statement);
    } else if (isVariableStatement(statement)) {
      for (const variable of statement.declarationList.declarations) declare(variable, statement, exportsAll);
    } else if (isModuleDeclaration(statement) && (isStringLiteral(statement.name) || isGlobalBlock(statement))) {
      table.blocks.push(statement);
    } else {
      const isImplied = isImportEqualsDeclaration(statement) ? declaresGlobals(container) : exportsAll;
      declare(statement as ts.DeclarationStatement, statement, isImplied);
    }
  }
  return table;
}

function bindingsOf({ importClause: clause }: ts.ImportDeclaration): ts.NamedDeclaration[] {
  const bindings = clause?.namedBindings;
  return [
    ...(clause ? [clause] : []),
    ...(bindings ? (isNamedImports(bindings) ? bindings.elements : [bindings]) : []),
  ];
}
