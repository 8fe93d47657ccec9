import type { ts } from "ts-morph";
import { reads } from "../../../transforms/any/veto.js";
import type { Analysis, NamedType } from "../../../transforms/contract.js";
import {
  findAncestor,
  isConstructorDeclaration,
  isFunctionDeclaration,
  isFunctionLike,
  isFunctionTypeNode,
  isVariableStatement,
  SyntaxKind,
} from "../../../transforms/nodes.js";
import { isObjectType, isTypeReference } from "../../../transforms/syntax.js";
import { addTo, flatMap, lazy } from "../../base/collections.js";
import type { Key } from "../model/stage-results.js";
import { contentsOf } from "../symbols/contents.js";
import type { Symbols } from "../symbols/symbols.js";

/**
 * A handle is made only to be passed back, as in `find({ id: oneOf(ids) })`. It is a generic type of this package that
 * several of its functions build, that its inputs ask for with a type argument, and that has no method for its content.
 */
export function findHandles(
  statements: ts.Statement[],
  symbols: Symbols,
  isAskedForWithArgument: (type: NamedType) => boolean,
): Analysis["isHandle"] {
  const builders = lazy(() => {
    const names = new Map<Key, string[]>();
    for (const { name, result } of flatMap(statements, functionsOf)) {
      const built = result && isTypeReference(result) ? symbols.declarationsOf(result).find(isObjectType) : undefined;
      if (built?.typeParameters) addTo(names, symbols.keyOf(built), name);
    }
    return names;
  });
  const isOwn = (type: NamedType): boolean => symbols.providerNameOf(type) === symbols.providerNameOf(statements[0]!);
  return (type) => {
    if (!isObjectType(type) || type.heritageClauses || !isAskedForWithArgument(type) || !isOwn(type)) return false;
    const names = builders().get(symbols.keyOf(type)) ?? [];
    return new Set(names).size > 1 && !names.some(reads) && !hasMethodForContent(type);
  };
}

function functionsOf(statement: ts.Statement): { name: string; result?: ts.TypeNode }[] {
  if (isFunctionDeclaration(statement)) return [{ name: statement.name?.text ?? "", result: statement.type }];
  if (!isVariableStatement(statement)) return [];
  return flatMap(statement.declarationList.declarations, ({ name, type }) =>
    type && isFunctionTypeNode(type) ? [{ name: name.getText(), result: type.type }] : undefined,
  );
}

/** `subscribe(next: (value: T) => void)` and `unwrap(): T` show that users read the content. */
function hasMethodForContent(type: NamedType): boolean {
  const isInMethod = (mention: ts.Node): boolean => {
    const signature = findAncestor(mention, isFunctionLike);
    return signature !== undefined && signature.kind !== SyntaxKind.GetAccessor && !isConstructorDeclaration(signature);
  };
  const { mentions } = contentsOf(type);
  return type.typeParameters?.some((parameter) => mentions?.get(parameter)?.some(isInMethod)) ?? false;
}
