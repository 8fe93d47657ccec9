import { ts } from "ts-morph";

/** Real declarations stay under 100. The limit is fixed so that the result does not depend on the size of the stack. */
const MAX_DEPTH = 400;

export class TooDeep extends Error {}

/** See `Part` for each list. */
export interface FileNames {
  imports: string[];
  declares: string[];
  owns: string[];
  needs: string[];
}

export function namesOf(file: ts.SourceFile): FileNames {
  const names: FileNames = {
    imports: [
      ...file.typeReferenceDirectives.map(({ fileName }) => fileName),
      ...file.referencedFiles.map(({ fileName }) => (fileName.startsWith(".") ? fileName : `./${fileName}`)),
    ],
    declares: [],
    owns: [],
    needs: [],
  };
  const used = new Set<string>();
  const local = new Set<string>();

  const visit = (node: ts.Node, depth: number): void => {
    if (depth > MAX_DEPTH) throw new TooDeep();
    const specifier = specifierOf(node);
    if (specifier && ts.isStringLiteral(specifier)) names.imports.push(specifier.text);
    const name = usedName(node);
    if (name !== undefined) used.add(name);
    if (declaresLocally(node) && node.name && ts.isIdentifier(node.name)) local.add(node.name.text);
    if (ts.isModuleDeclaration(node)) addAmbientBlock(node, file, names);
    if (ts.isNamespaceExportDeclaration(node)) names.declares.push(node.name.text);
    ts.forEachChild(node, (child) => visit(child, depth + 1));
  };
  visit(file, 0);

  if (!ts.isExternalModule(file)) addGlobals(file.statements, names);
  names.needs = [...used].filter((name) => !local.has(name));
  return names;
}

function specifierOf(node: ts.Node): ts.Node | undefined {
  switch (node.kind) {
    case ts.SyntaxKind.ImportDeclaration:
    case ts.SyntaxKind.ExportDeclaration:
      return (node as ts.ImportDeclaration | ts.ExportDeclaration).moduleSpecifier;
    case ts.SyntaxKind.ExternalModuleReference:
      return (node as ts.ExternalModuleReference).expression;
    case ts.SyntaxKind.ImportType:
      return ((node as ts.ImportTypeNode).argument as Partial<ts.LiteralTypeNode>).literal;
    default:
      return undefined;
  }
}

function usedName(node: ts.Node): string | undefined {
  switch (node.kind) {
    case ts.SyntaxKind.TypeReference:
      return leftmost((node as ts.TypeReferenceNode).typeName);
    case ts.SyntaxKind.TypeQuery:
      return leftmost((node as ts.TypeQueryNode).exprName);
    case ts.SyntaxKind.ExpressionWithTypeArguments:
      return leftmost((node as ts.ExpressionWithTypeArguments).expression);
    default:
      return undefined;
  }
}

function leftmost(name: ts.Node): string | undefined {
  if (ts.isIdentifier(name)) return name.text;
  if (!ts.isQualifiedName(name) && !ts.isPropertyAccessExpression(name)) return undefined;
  const [left, right] = ts.isQualifiedName(name) ? [name.left, name.right] : [name.expression, name.name];
  const first = leftmost(left);
  return first === "globalThis" ? right.text : first;
}

/** Declarations of the names that types can refer to. */
const LOCAL_KINDS = new Set([
  ts.SyntaxKind.InterfaceDeclaration,
  ts.SyntaxKind.ClassDeclaration,
  ts.SyntaxKind.TypeAliasDeclaration,
  ts.SyntaxKind.EnumDeclaration,
  ts.SyntaxKind.TypeParameter,
  ts.SyntaxKind.ImportClause,
  ts.SyntaxKind.ImportSpecifier,
  ts.SyntaxKind.NamespaceImport,
  ts.SyntaxKind.ImportEqualsDeclaration,
]);

function declaresLocally(node: ts.Node): node is ts.NamedDeclaration {
  return LOCAL_KINDS.has(node.kind);
}

function addAmbientBlock(block: ts.ModuleDeclaration, file: ts.SourceFile, names: FileNames): void {
  if (block.flags & ts.NodeFlags.GlobalAugmentation) {
    if (block.body && ts.isModuleBlock(block.body)) addGlobals(block.body.statements, names);
  } else if (ts.isStringLiteral(block.name)) {
    const isAugmentation = ts.isExternalModule(file) || !file.statements.includes(block);
    if (isAugmentation) names.imports.push(block.name.text);
    else for (const list of [names.declares, names.owns]) list.push(`"${block.name.text}"`);
  }
}

function addGlobals(statements: readonly ts.Statement[], names: FileNames): void {
  for (const statement of statements) {
    const declarations = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement];
    const merges =
      ts.isInterfaceDeclaration(statement) || ts.isModuleDeclaration(statement) || ts.isFunctionDeclaration(statement);
    for (const declaration of declarations) {
      const { name } = declaration as ts.Node as ts.NamedDeclaration;
      if (!name || !ts.isIdentifier(name)) continue;
      names.declares.push(name.text);
      if (!merges) names.owns.push(name.text);
    }
  }
}
