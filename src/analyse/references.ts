import { ts } from "ts-morph";
import { forEachDescendant, isTypeReference, leafStatements } from "../../transforms/syntax.js";
import type { Key, Statement } from "./model.js";
import { declaredBy, hasKey, isValueOnly, type Symbols } from "./symbols.js";

/** Which declarations each statement names: the paths along which an edit can reach it. */
export function describeStatement(statement: ts.Statement, file: string, symbols: Symbols): Statement {
  const references = new Set<Key>();
  const bases = new Set<Key>();
  forEachDescendant(statement, (node) => {
    for (const declaration of namedBy(node, symbols).flatMap(withKeys)) {
      const key = symbols.keyOf(declaration);
      references.add(key);
      if (ts.isHeritageClause(node.parent)) bases.add(key);
    }
  });
  const keys = declaredBy(statement).map(symbols.keyOf);
  return { file, start: statement.getStart(), keys, references: [...references], bases: [...bases] };
}

function namedBy(node: ts.Node, symbols: Symbols): readonly ts.Declaration[] {
  if (ts.isImportTypeNode(node) && node.isTypeOf) return node.qualifier ? symbols.declarationsAt(node.qualifier) : [];
  if (isTypeReference(node)) {
    const named = symbols.declarationsOf(node);
    const isValue = ts.isHeritageClause(node.parent) && ts.isClassDeclaration(node.parent.parent);
    return isValue ? named : named.filter((declaration) => !isValueOnly(declaration));
  }
  if (ts.isTypeQueryNode(node)) return valueChain(node.exprName).flatMap(symbols.declarationsAt);
  if (ts.isPropertyAccessExpression(node)) return symbols.declarationsAt(node.expression);
  if (ts.isImportEqualsDeclaration(node.parent) && ts.isEntityName(node)) return symbols.declarationsAt(node);
  return ts.isExportAssignment(node.parent) ? symbols.declarationsAt(node) : [];
}

/** `typeof a.b.c` depends on `a` and `a.b` too. */
function valueChain(name: ts.EntityName): ts.Node[] {
  return ts.isQualifiedName(name) ? [...valueChain(name.left), name] : [name];
}

function withKeys(declaration: ts.Declaration): ts.Declaration[] {
  if (ts.isEnumMember(declaration)) return [declaration.parent];
  return hasKey(declaration) ? [declaration] : [];
}

/** Of the user's own source files, only the blocks that add to globals and to other modules are declarations. */
export function declarationStatements(file: ts.SourceFile): ts.Statement[] {
  const statements = leafStatements(file);
  if (file.isDeclarationFile || !ts.isExternalModule(file)) return statements;
  const isAmbientBlock = (node: ts.Node): boolean =>
    ts.isModuleDeclaration(node) &&
    (ts.isStringLiteral(node.name) || (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0);
  return statements.filter((statement) => ts.findAncestor(statement, isAmbientBlock));
}
