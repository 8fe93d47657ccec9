import type { ts } from "ts-morph";
import {
  forEachChild,
  isExternalModule,
  isFunctionDeclaration,
  isIdentifier,
  isInterfaceDeclaration,
  isModuleBlock,
  isModuleDeclaration,
  isPropertyAccessExpression,
  isQualifiedName,
  isStringLiteral,
  isVariableStatement,
  SyntaxKind,
} from "../../../transforms/nodes.js";
import { isGlobalBlock } from "./tables.js";

/** Real declarations stay under 100. The limit is fixed so that the result does not depend on the size of the stack. */
const MAX_DEPTH = 400;

export class TooDeep extends Error {}

/** What one file imports, declares and uses. `types` and `paths` come from `/// <reference>` comments. */
export interface FileNames {
  specifiers: string[];
  augmented: string[];
  types: string[];
  paths: string[];
  declares: string[];
  owns: string[];
  /** The members of its global interfaces, such as `Window.open`. */
  members: string[];
  givesBase: string[];
  givesMembers: string[];
  redeclares: string[];
  needs: string[];
}

export function namesOf(file: ts.SourceFile): FileNames {
  const names: FileNames = {
    specifiers: [],
    augmented: [],
    types: file.typeReferenceDirectives.map(({ fileName }) => fileName),
    paths: file.referencedFiles.map(({ fileName }) => (fileName.startsWith(".") ? fileName : `./${fileName}`)),
    declares: [],
    owns: [],
    members: [],
    givesBase: [],
    givesMembers: [],
    redeclares: [],
    needs: [],
  };
  const used = new Set<string>();
  const local = new Set<string>();
  const usedValues = new Set<string>();
  const localValues = new Set<string>();
  const heritage: ts.HeritageClause[] = [];

  const imports = (specifier: ts.Node | undefined): void => {
    if (specifier && isStringLiteral(specifier)) names.specifiers.push(specifier.text);
  };
  const uses = (name: ts.Node, list = used): void => {
    const first = leftmost(name);
    if (first !== undefined) list.add(first);
  };

  let depth = 0;
  // This visits every node of every file, so it asks for each one's kind only once.
  const visit = (node: ts.Node): void => {
    switch (node.kind) {
      case SyntaxKind.Identifier:
        return;
      case SyntaxKind.TypeReference:
        uses((node as ts.TypeReferenceNode).typeName);
        break;
      case SyntaxKind.TypeQuery:
        uses((node as ts.TypeQueryNode).exprName, usedValues);
        break;
      case SyntaxKind.ExpressionWithTypeArguments:
        uses((node as ts.ExpressionWithTypeArguments).expression);
        break;
      case SyntaxKind.HeritageClause:
        heritage.push(node as ts.HeritageClause);
        break;
      case SyntaxKind.ImportDeclaration:
      case SyntaxKind.ExportDeclaration:
        imports((node as ts.ImportDeclaration | ts.ExportDeclaration).moduleSpecifier);
        break;
      case SyntaxKind.ExternalModuleReference:
        imports((node as ts.ExternalModuleReference).expression);
        break;
      case SyntaxKind.ImportType:
        imports(((node as ts.ImportTypeNode).argument as Partial<ts.LiteralTypeNode>).literal);
        break;
      case SyntaxKind.InterfaceDeclaration:
      case SyntaxKind.ClassDeclaration:
      case SyntaxKind.TypeAliasDeclaration:
      case SyntaxKind.EnumDeclaration:
      case SyntaxKind.TypeParameter:
      case SyntaxKind.ImportClause:
      case SyntaxKind.ImportSpecifier:
      case SyntaxKind.NamespaceImport:
      case SyntaxKind.ImportEqualsDeclaration: {
        const { name } = node as ts.NamedDeclaration;
        if (name && isIdentifier(name)) local.add(name.text);
        break;
      }
      case SyntaxKind.FunctionDeclaration:
      case SyntaxKind.VariableDeclaration: {
        const { name } = node as ts.NamedDeclaration;
        if (name && isIdentifier(name)) localValues.add(name.text);
        break;
      }
      case SyntaxKind.ModuleDeclaration:
        addAmbientBlock(node as ts.ModuleDeclaration, file, names);
        break;
      case SyntaxKind.NamespaceExportDeclaration:
        names.declares.push((node as ts.NamespaceExportDeclaration).name.text);
        break;
    }
    if (++depth > MAX_DEPTH) throw new TooDeep();
    forEachChild(node, visit);
    depth--;
  };
  visit(file);

  if (!isExternalModule(file)) addGlobals(file.statements, names);
  names.needs = [...used, ...[...usedValues].filter((name) => !localValues.has(name))].filter(
    (name) => !local.has(name),
  );
  const globals = new Set(names.declares);
  const mayBeGlobal = (name: string): boolean => !local.has(name) || globals.has(name);
  names.redeclares = heritage.flatMap(({ types, parent }) =>
    types
      .filter(({ expression }) => mayBeGlobal(leftmost(expression) ?? ""))
      .flatMap(({ expression }) => membersUnder(file.text.slice(expression.pos, expression.end).trim(), parent)),
  );
  return names;
}

function membersUnder(owner: string, { members }: ts.InterfaceDeclaration | ts.ClassLikeDeclaration): string[] {
  return [...members].flatMap(({ name }) => (name && "text" in name ? `${owner}.${name.text}` : []));
}

function leftmost(name: ts.Node): string | undefined {
  if (isIdentifier(name)) return name.text;
  if (!isQualifiedName(name) && !isPropertyAccessExpression(name)) return undefined;
  const [left, right] = isQualifiedName(name) ? [name.left, name.right] : [name.expression, name.name];
  const first = leftmost(left);
  return first === "globalThis" ? right.text : first;
}

function addAmbientBlock(block: ts.ModuleDeclaration, file: ts.SourceFile, names: FileNames): void {
  if (isGlobalBlock(block)) {
    if (block.body && isModuleBlock(block.body)) addGlobals(block.body.statements, names);
  } else if (isStringLiteral(block.name)) {
    const isAugmentation = isExternalModule(file) || !file.statements.includes(block);
    if (isAugmentation) for (const list of [names.specifiers, names.augmented]) list.push(block.name.text);
    else for (const list of [names.declares, names.owns]) list.push(`"${block.name.text}"`);
  }
}

/** @param prefix The namespaces around the statements, as in `Chai.`. */
function addGlobals(statements: readonly ts.Statement[], names: FileNames, prefix = ""): void {
  for (const statement of statements) {
    const declared = namesDeclaredBy(statement).map((name) => prefix + name);
    if (prefix === "") names.declares.push(...declared);
    if (isInterfaceDeclaration(statement)) {
      if (statement.heritageClauses) names.givesBase.push(...declared);
      if (statement.members.length > 0) names.givesMembers.push(...declared);
      for (const member of membersUnder(declared[0]!, statement)) names.members.push(member);
    } else if (isModuleDeclaration(statement)) {
      const { body } = statement;
      if (!body || !declared[0] || isGlobalBlock(statement)) continue;
      addGlobals(isModuleBlock(body) ? body.statements : [body as ts.Statement], names, `${declared[0]}.`);
    } else if (!isFunctionDeclaration(statement)) {
      names.owns.push(...declared);
    }
  }
}

function namesDeclaredBy(statement: ts.Statement): string[] {
  const declarations = isVariableStatement(statement) ? statement.declarationList.declarations : [statement];
  return declarations.flatMap((declaration) => {
    const { name } = declaration as ts.Node as ts.NamedDeclaration;
    return name && isIdentifier(name) ? name.text : [];
  });
}
