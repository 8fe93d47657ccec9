import type { ts } from "ts-morph";
import type { Analysis, Patch } from "../contract.js";
import { isTypePredicateNode, isTypeReferenceNode } from "../nodes.js";
import { alternativesOf, isConstructing, isObjectType, mentionsOf, referencedName } from "../syntax.js";
import { hasAnyDefault, isOnlyHandedOut } from "./defaults.js";
import { type Flow, isMostlyRead, type Walk } from "./flow.js";
import { isIteration } from "./overrides.js";

/**
 * get<T>(url: string): Promise<T>  ->  get<T>(url: string): Promise<NoInfer<T>>
 *
 * A type parameter that only the result mentions is inferred from the assignment: an assertion that nobody wrote.
 */
export function stopReturnInference(walk: Walk, signature: ts.SignatureDeclaration, flow: Flow): void {
  const { type } = signature;
  if (walk.profile !== "strict" || !walk.hasNoInfer || flow.keep || !flow.read || !type) return;
  // No generic function that users write is assignable to a signature that has `NoInfer` in its result.
  if (!isMostlyRead(flow) && !flow.guessed) return;
  if (isConstructing(signature) || isIteration(signature) || referencedName(type)?.endsWith("NoInfer")) return;

  for (const node of signature.typeParameters ?? []) {
    const mentions = mentionsOf(node, type);
    // `_T` marks an overload that this transform wrote for comparisons.
    if (node.name.text === "_T" || mentions.length === 0 || mentions.length < mentionsOf(node, signature).length)
      continue;
    // `empty<T>(): List<T>` holds no T, so only a T that is the result itself, or stands for `any`, is a claim.
    if (!hasAnyDefault(node, walk.analysis) && !isResult(node.name.text, type, walk.analysis)) continue;
    if (!isOnlyHandedOut(walk, node)) continue;
    // Many packages declare a `NoInfer` of their own.
    const noInfer = signature.getSourceFile().text.includes("NoInfer") ? "globalThis.NoInfer" : "NoInfer";
    // A conditional type would not distribute over `NoInfer<T>`.
    const wrapped = walk.analysis.varianceOf(node).inspected && !isTypePredicateNode(type) ? [type] : mentions;
    const patches = wrapped.map((part): Patch => [
      part.getStart(),
      part.end,
      `${noInfer}<`,
      [part.getStart(), part.end],
      ">",
    ]);
    walk.decisions.push({ node, patches, effect: "unknown" });
  }
}

/** Whether the type is that type parameter, or a promise of it. */
function isResult(name: string, type: ts.TypeNode, analysis: Analysis): boolean {
  const isPromise = (named: ts.Declaration): boolean =>
    isObjectType(named) &&
    [named, ...analysis.ancestorsOf(named)].some((one) => /^Promise(?:Like)?$/.test(one.name?.text ?? ""));
  return alternativesOf(type).some((choice) => {
    const awaited =
      isTypeReferenceNode(choice) && analysis.declarationsOf(choice).some(isPromise) && choice.typeArguments?.[0];
    return awaited ? isResult(name, awaited, analysis) : referencedName(choice) === name;
  });
}
