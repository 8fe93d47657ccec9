import type { ts } from "ts-morph";
import { DECORATOR_NAME, DECORATOR_PARAMETERS } from "../../../transforms/any/conventions.js";
import { hasConstructingTwin, isDecorator } from "../../../transforms/any/decorators.js";
import type { TypeReference } from "../../../transforms/contract.js";
import {
  findAncestor,
  isCallSignatureDeclaration,
  isEnumDeclaration,
  isEnumMember,
  isFunctionDeclaration,
  isFunctionLike,
  isFunctionTypeNode,
  isInterfaceDeclaration,
  isIntersectionTypeNode,
  isTypeAliasDeclaration,
  isTypeReferenceNode,
  isTypeElement,
  isVariableStatement,
} from "../../../transforms/nodes.js";
import { alternativesOf, withoutParentheses, nameOf, parameterNamesOf } from "../../../transforms/syntax.js";
import { flatMap, reachable } from "../../base/collections.js";
import type { Key } from "../model/stage-results.js";
import { contentsOf } from "../symbols/contents.js";
import type { Symbols } from "../symbols/symbols.js";

interface DecoratorArguments {
  enums: Key[];
  /**
   * The type references inside decorators' option types. They count as inputs, even if a factory also returns its
   * options.
   */
  options: Set<TypeReference>;
}

/**
 * The enums that a decorator's argument takes, itself or as one of its options: `@Component({ encapsulation })`. A
 * framework's compiler evaluates such arguments, and knows an enum's member only by its declaration.
 */
export function findDecoratorArguments(statements: ts.Statement[], symbols: Symbols): DecoratorArguments {
  const within = (node: ts.Node): TypeReference[] =>
    contentsOf(node).references.filter(({ pos, end }) => node.pos <= pos && end <= node.end);
  const isOption = (reference: ts.Node): boolean => findAncestor(reference, isTypeElement) !== undefined;
  const isInFunction = (reference: ts.Node): boolean => findAncestor(reference, isFunctionLike) !== undefined;
  const namedBy = (references: TypeReference[]): ts.Declaration[] => flatMap(references, symbols.declarationsOf);
  /** What an alias stands for, and an interface's bases. */
  const partsOf = (type: ts.Declaration): ts.Declaration[] =>
    isShape(type) ? namedBy(within(type).filter((one) => !isOption(one))) : [];

  const parameters = flatMap(flatMap(statements, signaturesOf).filter(makesDecorator), (one) => one.parameters);
  const taken = [...reachable(namedBy(flatMap(parameters, within)), partsOf)];
  const options = flatMap(taken.filter(isShape), within).filter((one) => isOption(one) && !isInFunction(one));
  const all = [
    ...reachable([...taken, ...namedBy(options)], (type) => (isTypeAliasDeclaration(type) ? partsOf(type) : [])),
  ];
  const enums = all.map((one) => (isEnumMember(one) ? one.parent : one)).filter(isEnumDeclaration);
  return { enums: [...new Set(enums.map(symbols.keyOf))], options: new Set(options) };
}

/** Whether a signature says that it returns a decorator. */
function makesDecorator(signature: ts.SignatureDeclaration): boolean {
  const { type } = signature;
  if (!type || signature.parameters.length === 0) return false;
  if (DECORATOR_NAME.test(nameOf(signature)) || hasConstructingTwin(signature)) return true;
  const isDecoratorType = (part: ts.TypeNode): boolean =>
    isFunctionTypeNode(part)
      ? isDecorator(part) || DECORATOR_PARAMETERS.test(parameterNamesOf(part))
      : isTypeReferenceNode(part) && DECORATOR_NAME.test(part.typeName.getText());
  return (isIntersectionTypeNode(type) ? type.types : alternativesOf(type))
    .map(withoutParentheses)
    .some(isDecoratorType);
}

function isShape(declaration: ts.Node): boolean {
  return isInterfaceDeclaration(declaration) || isTypeAliasDeclaration(declaration);
}

/** The signatures through which a function, or a value of a declared type, can be called. */
function signaturesOf(statement: ts.Statement): ts.SignatureDeclaration[] | undefined {
  if (isFunctionDeclaration(statement)) return [statement];
  if (isInterfaceDeclaration(statement)) return statement.members.filter(isCallSignatureDeclaration);
  const holders = isVariableStatement(statement)
    ? statement.declarationList.declarations
    : isTypeAliasDeclaration(statement)
      ? [statement]
      : [];
  return flatMap<{ type?: ts.TypeNode }, ts.SignatureDeclaration>(holders, ({ type }) =>
    type && isFunctionTypeNode(type) ? [type] : undefined,
  );
}
