import type { ts } from "ts-morph";
import type { Analysis, NamedType } from "../contract.js";
import {
  findAncestor,
  isCallSignatureDeclaration,
  isFunctionTypeNode,
  isHeritageClause,
  isInterfaceDeclaration,
  isParameter,
  isTypeAliasDeclaration,
  isTypeLiteralNode,
} from "../nodes.js";
import { alternativesOf, isNamedType, isTypeReference, mentionsOf } from "../syntax.js";

/**
 * `interface Handler<Body = any> { (request: Request<Body>): void }`
 *
 * Whether a type parameter belongs to a function type and describes a part of what that function is given. Users write
 * such functions, so its values reach them. In `type Sink<T = any> = (value: T) => void` it is the whole argument, and a
 * bare `Sink` is the usual way to ask for any sink.
 */
export function describesPartOfArgument(
  parameter: ts.TypeParameterDeclaration,
  analysis: Analysis,
  seen = new Set<ts.Node>(),
): boolean {
  const owner = parameter.parent;
  if (!isNamedType(owner) || seen.has(parameter)) return false;
  const mentions = mentionsOf(parameter, owner);
  const isPart = (mention: ts.Node): boolean => {
    const argument = findAncestor(mention, isParameter);
    if (argument?.type && callsOf(owner).includes(argument.parent)) {
      return alternativesOf(argument.type).some(
        (choice) => choice !== mention && (isTypeReference(choice) || isTypeLiteralNode(choice)),
      );
    }
    // `interface Middleware<Body> extends Handler<Body> {}` and `type Either<Body> = Handler<Body> | Fallback<Body>`
    const { parent } = mention;
    if (!isTypeReference(parent)) return false;
    const isWhole = isTypeAliasDeclaration(owner)
      ? alternativesOf(owner.type).includes(parent)
      : isHeritageClause(parent.parent);
    const filled = analysis.parametersOf(parent)[parent.typeArguments!.indexOf(mention as ts.TypeNode)];
    return isWhole && filled !== undefined && describesPartOfArgument(filled, analysis, new Set(seen).add(parameter));
  };
  return mentions.some(isPart);
}

function callsOf(type: NamedType): ts.Node[] {
  if (isTypeAliasDeclaration(type)) return alternativesOf(type.type).filter(isFunctionTypeNode);
  return isInterfaceDeclaration(type) ? type.members.filter(isCallSignatureDeclaration) : [];
}
