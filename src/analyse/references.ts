import { ts } from "ts-morph";
import type { TypeReference } from "../../transforms/contract.js";
import { leafStatements } from "../../transforms/syntax.js";
import { contentsOf } from "./contents.js";
import type { Key, Statement } from "./model.js";
import { declaredBy, hasKey, isValueOnly, type Symbols } from "./symbols.js";

/** Which declarations a statement names: the paths along which an edit can reach it. */
export function referencesOf(
  statement: ts.Statement,
  symbols: Symbols,
): Pick<Statement, "keys" | "references" | "bases"> {
  const keysOf = (declarations: ts.Declaration[]): Key[] => [
    ...new Set([...new Set(declarations)].flatMap(withKeys).map(symbols.keyOf)),
  ];
  const { references, values } = contentsOf(statement);
  const named = (reference: TypeReference): readonly ts.Declaration[] => {
    if (ts.isImportTypeNode(reference) && reference.isTypeOf)
      return reference.qualifier ? symbols.declarationsAt(reference.qualifier) : [];
    const declarations = symbols.declarationsOf(reference);
    const isValue = ts.isHeritageClause(reference.parent) && ts.isClassDeclaration(statement);
    return isValue || declarations.length === 1
      ? declarations
      : declarations.filter((declaration) => !isValueOnly(declaration));
  };
  const valuesNamedBy = (name: ts.Node): ts.Declaration[] => {
    const declarations = valueChain(name).flatMap(symbols.declarationsAt);
    // Of the names in `[Symbol.iterator]` and `[Kind.Text]`, only an enum's can change.
    return ts.isPropertyAccessExpression(name.parent) && !ts.isHeritageClause(name.parent.parent.parent)
      ? declarations.filter(ts.isEnumDeclaration)
      : declarations;
  };
  return {
    keys: declaredBy(statement).map(symbols.keyOf),
    references: keysOf([...references.flatMap(named), ...values.flatMap(valuesNamedBy)]),
    bases: keysOf(
      references.filter(({ parent }) => parent.parent === statement && ts.isHeritageClause(parent)).flatMap(named),
    ),
  };
}

/** `typeof a.b.c` depends on `a` and `a.b` too. */
function valueChain(name: ts.Node): ts.Node[] {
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
