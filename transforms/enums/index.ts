import type { ts } from "ts-morph";
import type { Decision, Transform } from "../contract.js";
import { isEnumDeclaration } from "../nodes.js";
import { closeByName } from "./by-name.js";
import { type Encoding, encodingOf } from "./encoding.js";
import { decideInput, type EncodingOf } from "./inputs.js";

/** Closes each numeric enum: by its name, or else at every place that takes it. */
export const transform: Transform = (statements, context) => {
  const encodings = new Map<ts.Node, Encoding | undefined>();
  const knownEncodingOf: EncodingOf = (node) => {
    if (!encodings.has(node)) encodings.set(node, encodingOf(node, context));
    return encodings.get(node);
  };

  const decisions: Decision[] = [];
  for (const statement of statements) {
    if (isEnumDeclaration(statement)) decisions.push(...decideDeclaration(statement, knownEncodingOf(statement)));
    for (const reference of context.enums.referencesIn(statement))
      decisions.push(...decideInput(reference, context, knownEncodingOf));
  }
  return decisions;
};

function decideDeclaration(node: ts.EnumDeclaration, encoding: Encoding | undefined): Decision[] {
  if (!encoding) return [];
  if (encoding.closed !== "by-name") return [{ node, reason: encoding.reason }];
  return [{ node, patches: closeByName(node, encoding.values), effect: "redeclaration", merging: "alone" }];
}
