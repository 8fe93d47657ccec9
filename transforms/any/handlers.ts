import type { ts } from "ts-morph";
import type { Analysis, TypeReference } from "../contract.js";
import {
  findAncestor,
  isFunctionTypeNode,
  isHeritageClause,
  isParameter,
  isTypeAliasDeclaration,
  isTypeLiteralNode,
  isTypeReferenceNode,
} from "../nodes.js";
import {
  alternativesOf,
  callsOf,
  isNamedType,
  isThisParameter,
  isTypeReference,
  mentionsOf,
  mentionsThis,
  oneLine,
  withoutParentheses,
} from "../syntax.js";
import { decide, type Flow, isMostlyRead, keeping, READ, reversed, type Walk } from "./flow.js";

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

/** Whether a type parameter of an alias of a function type is named in that function's parameters alone. */
export function describesArguments(parameter: ts.TypeParameterDeclaration): boolean {
  const signature = isTypeAliasDeclaration(parameter.parent) && withoutParentheses(parameter.parent.type);
  if (!signature || !isFunctionTypeNode(signature) || mentionsOf(parameter, signature.type).length > 0) return false;
  // What the function passes to a callback travels the other way.
  return mentionsOf(parameter, signature).every((mention) => findAncestor(mention, isFunctionTypeNode) === signature);
}

/**
 * `use(next: Middleware<State>)`
 *
 * The flow of a type argument whose values only go into the generic type. If users write that type, the values reach
 * them. A plain `unknown` there would refuse a handler with types of its own.
 */
export function handlerArgumentFlow(flow: Flow): Flow {
  const inner = reversed(flow);
  if (!isMostlyRead(inner)) return keeping(flow, inner.read ? "wiring" : "input");
  return { ...inner, delivery: "argument", keepsPlainAny: "wiring" };
}

/**
 * done: Callback<any>  ->  done: (Callback<never> & { m(...args: Parameters<Callback<unknown>>): ReturnType<…> }["m"])
 *
 * For an alias of a function type, where users pass such a function and the `any` is a whole parameter. The first part
 * compares the other parameters strictly, and the method gives an unannotated one `unknown`. Returns whether it applies.
 */
export function closeHandlerAlias(walk: Walk, reference: TypeReference, flow: Flow): boolean {
  const { analysis } = walk;
  if (flow.keep || flow.matched || walk.allowsImplicitAny || !isTypeReferenceNode(reference)) return false;
  if (!isMostlyRead(reversed(flow)) || mentionsThis(reference)) return false;
  const alias = analysis.declarationsOf(reference).find(isTypeAliasDeclaration);
  const signature = alias && withoutParentheses(alias.type);
  if (!alias?.typeParameters || !signature || !isFunctionTypeNode(signature) || signature.typeParameters) return false;

  const isWholeParameter = (mention: ts.Node): boolean =>
    signature.parameters.some(
      (one) =>
        one.type &&
        !one.dotDotDotToken &&
        !isThisParameter(one) &&
        alternativesOf(one.type).includes(mention as ts.TypeNode),
    );
  const given = reference.typeArguments ?? [];
  const closes = alias.typeParameters.map((parameter, index) => {
    const argument = given[index] ?? parameter.default;
    const mentions = mentionsOf(parameter, signature);
    return (
      argument &&
      analysis.isAny(argument) &&
      !parameter.constraint &&
      mentions.length > 0 &&
      mentions.every(isWholeParameter)
    );
  });
  // An omitted argument can be written out only after all those before it.
  const firstKept = closes.findIndex((isClosed, index) => index >= given.length && !isClosed);
  const filled = firstKept < 0 ? closes : closes.slice(0, firstKept);
  if (!filled.includes(true)) return false;

  const withArgument = (text: string): string =>
    `${oneLine(reference.typeName)}<${filled.map((isClosed, index) => (isClosed ? text : oneLine(given[index]!))).join(", ")}>`;
  const closed = withArgument("unknown");
  const method = `{ m(...args: globalThis.Parameters<${closed}>): globalThis.ReturnType<${closed}> }["m"]`;
  const lineBreaks = reference.getText().replace(/[^\r\n]/g, "");
  const text = walk.profile === "strict" ? closed : `(${withArgument("never")} & ${method})`;
  decide(walk, reference, READ, [reference.getStart(), reference.end, text + lineBreaks]);
  return true;
}
