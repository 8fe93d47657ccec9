import type { ts } from "ts-morph";
import { resolvedAlternatives } from "../aliases.js";
import type { Analysis, Method, Patch } from "../contract.js";
import {
  isConditionalTypeNode,
  isFunctionOrConstructorTypeNode,
  isIndexedAccessTypeNode,
  isTypeParameterDeclaration,
  isTypePredicateNode,
  isTypeQueryNode,
  isUnionTypeNode,
  SyntaxKind,
} from "../nodes.js";
import { contains, isThisParameter, isTypeReference, mentionsOf } from "../syntax.js";

/** A guard is joined to each member of a union, and an override then compares every pair: minutes for 5,000 icon names. */
const WIDEST_UNION = 100;

/**
 * feed(food: A): void  ->  feed<_S = unknown>(food: A & ({} extends keyof _S ? never : unknown)): void
 *
 * At a call the condition is `unknown`. In an override's comparison it stays unresolved, nothing is assignable to it,
 * and only the contravariant direction is left. It must be `unknown` for `never` too, which `_S` briefly is while
 * the compiler infers an argument such as `new Set()`.
 */
export function guard(method: Method, analysis: Analysis): Patch[] | undefined {
  const source = method.parent.getText();
  let marker = "_S";
  while (source.includes(marker) && new RegExp(`\\b${marker}\\b`).test(source)) marker += "_";
  const condition = `({} extends keyof ${marker} ? never : unknown)`;

  const patches = method.parameters.flatMap((parameter): Patch[] => {
    const { type } = parameter;
    if (!type || !isGuardable(parameter, type, method, analysis)) return [];
    // A trailing `void` argument may be left out, which the compiler decides before it resolves the condition.
    const suffix = !parameter.questionToken && mayBeVoid(type, analysis) ? `(${condition} | void)` : condition;
    const [open, close] = isUnionTypeNode(type) || isConditionalTypeNode(type) ? ["(", ")"] : ["", ""];
    return [[type.getStart(), type.end, open, [type.getStart(), type.end], `${close} & ${suffix}`]];
  });
  if (patches.length === 0) return undefined;

  const lastOwn = method.typeParameters?.at(-1);
  const at = (lastOwn ?? method.questionToken ?? method.name).end;
  return [[at, at, lastOwn ? `, ${marker} = unknown` : `<${marker} = unknown>`], ...patches];
}

function isGuardable(
  parameter: ts.ParameterDeclaration,
  type: ts.TypeNode,
  method: Method,
  analysis: Analysis,
): boolean {
  if (parameter.dotDotDotToken || isThisParameter(parameter) || analysis.isInspectedBy(parameter)) return false;
  if (method.typeParameters?.some((own) => mentionsOf(own, type).length > 0)) return false;
  // `x is T` and `typeof x` read the parameter's declared type.
  const name = parameter.name.getText();
  const readsParameter = (node: ts.Node): boolean =>
    (isTypePredicateNode(node) && node.parameterName.getText() === name) ||
    (isTypeQueryNode(node) && node.exprName.getText().split(".")[0] === name);
  if (contains(method, readsParameter)) return false;
  const choices = resolvedAlternatives(type, analysis);
  if (choices.length > WIDEST_UNION) return false;
  return !choices.some((choice) => choice.kind === SyntaxKind.AnyKeyword || isFunctionOrConstructorTypeNode(choice));
}

function mayBeVoid(type: ts.TypeNode, analysis: Analysis): boolean {
  return resolvedAlternatives(type, analysis).some(
    (choice) =>
      choice.kind === SyntaxKind.VoidKeyword ||
      isConditionalTypeNode(choice) ||
      isIndexedAccessTypeNode(choice) ||
      (isTypeReference(choice) && analysis.declarationsOf(choice).some(isTypeParameterDeclaration)),
  );
}
