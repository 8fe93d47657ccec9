import type { ts } from "ts-morph";
import {
  findAncestor,
  isClassDeclaration,
  isEnumDeclaration,
  isEnumMember,
  isExternalModule,
  isHeritageClause,
  isImportTypeNode,
  isModuleDeclaration,
  isPropertyAccessExpression,
  isQualifiedName,
  isStringLiteral,
} from "../../../transforms/nodes.js";
import { leafStatements } from "../../../transforms/syntax.js";
import type { Key, Statement } from "../model/stage-results.js";
import { contentsOf } from "../symbols/contents.js";
import { declaredBy, hasKey, isValueOnly, type Symbols } from "../symbols/symbols.js";
import { isGlobalBlock } from "../symbols/tables.js";

/** Which declarations a statement names: the paths along which an edit can reach it. */
export function referencesOf(
  statement: ts.Statement,
  symbols: Symbols,
): Pick<Statement, "keys" | "references" | "bases"> {
  const { references, values } = contentsOf(statement);
  const all = new Set<Key>();
  const bases = new Set<Key>();
  const add = (declaration: ts.Declaration, keys: Set<Key>): void => {
    const holder = isEnumMember(declaration) ? declaration.parent : declaration;
    if (hasKey(holder)) keys.add(symbols.keyOf(holder));
  };

  symbols.namedIn(statement).forEach((named, index) => {
    const reference = references[index]!;
    const isBase = isHeritageClause(reference.parent);
    const typeOf = isImportTypeNode(reference) && reference.isTypeOf && reference.qualifier;
    const mayBeValue = typeOf || named.length === 1 || (isBase && isClassDeclaration(statement));
    for (const declaration of typeOf ? symbols.declarationsAt(typeOf) : named) {
      if (!mayBeValue && isValueOnly(declaration)) continue;
      add(declaration, all);
      if (isBase) add(declaration, bases);
    }
  });
  for (const name of values) for (const declaration of valuesNamedBy(name, symbols)) add(declaration, all);
  return { keys: declaredBy(statement).map(symbols.keyOf), references: [...all], bases: [...bases] };
}

function valuesNamedBy(name: ts.Node, symbols: Symbols): ts.Declaration[] {
  const declarations = valueChain(name).flatMap(symbols.declarationsAt);
  // Of the names in `[Symbol.iterator]` and `[Kind.Text]`, only an enum's can change.
  return isPropertyAccessExpression(name.parent) && !isHeritageClause(name.parent.parent.parent)
    ? declarations.filter(isEnumDeclaration)
    : declarations;
}

/** `typeof a.b.c` depends on `a` and `a.b` too. */
function valueChain(name: ts.Node): ts.Node[] {
  return isQualifiedName(name) ? [...valueChain(name.left), name] : [name];
}

/** Of the user's own source files, only the blocks that add to globals and to other modules are declarations. */
export function declarationStatements(file: ts.SourceFile): ts.Statement[] {
  const statements = leafStatements(file);
  if (file.isDeclarationFile || !isExternalModule(file)) return statements;
  const isAmbientBlock = (node: ts.Node): boolean =>
    isModuleDeclaration(node) && (isStringLiteral(node.name) || isGlobalBlock(node));
  return statements.filter((statement) => findAncestor(statement, isAmbientBlock));
}
