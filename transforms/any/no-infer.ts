import type { ts } from "ts-morph";
import type { Patch } from "../contract.js";
import { isTypeReferenceNode } from "../nodes.js";
import { alternativesOf, isConstructing, mentionsOf, referencedName } from "../syntax.js";
import { hasAnyDefault } from "./defaults.js";
import type { Flow, Walk } from "./flow.js";
import { isIteration } from "./iteration.js";

/**
 * get<T>(url: string): Promise<T>  ->  get<T>(url: string): Promise<NoInfer<T>>
 *
 * A type parameter that only the result mentions is inferred from the assignment: an assertion that nobody wrote.
 */
export function stopReturnInference(walk: Walk, signature: ts.SignatureDeclaration, flow: Flow): void {
  const { type } = signature;
  if (walk.profile !== "strict" || !walk.hasNoInfer || flow.keep || !flow.read || !type) return;
  // No generic function that users write is assignable to a signature that has `NoInfer` in its result.
  if (flow.written && !flow.guessed) return;
  if (isConstructing(signature) || isIteration(signature)) return;

  for (const node of signature.typeParameters ?? []) {
    const mentions = mentionsOf(node, type);
    if (mentions.length === 0 || mentions.length < mentionsOf(node, signature).length) continue;
    // `empty<T>(): List<T>` holds no T, so only a T that is the result itself, or stands for `any`, is a claim.
    if (!hasAnyDefault(node, walk.analysis) && !isResult(node.name.text, type)) continue;
    const { consumed, inspected } = walk.analysis.varianceOf(node);
    if (consumed || inspected) continue;
    // Many packages declare a `NoInfer` of their own.
    const noInfer = signature.getSourceFile().text.includes("NoInfer") ? "globalThis.NoInfer" : "NoInfer";
    const patches = mentions.map((mention): Patch => [
      mention.getStart(),
      mention.end,
      `${noInfer}<${node.name.text}>`,
    ]);
    walk.decisions.push({ node, patches, effect: "unknown" });
  }
}

function isResult(name: string, type: ts.TypeNode): boolean {
  return alternativesOf(type).some((choice) => {
    const awaited = isTypeReferenceNode(choice) && referencedName(choice) === "Promise" && choice.typeArguments?.[0];
    return awaited ? isResult(name, awaited) : referencedName(choice) === name;
  });
}
