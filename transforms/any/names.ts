import type { ts } from "ts-morph";
import { findAncestor, isFunctionDeclaration, isParameter, isStatement, isVariableDeclaration } from "../nodes.js";
import { ownName } from "../syntax.js";

const READING_VERB =
  /^(?:get|read|parse|decode|load|fetch|find|query|lookup|resolve|pick|receive|request|use)(?![a-z])/;

/** Whether a name such as `getValue` or `parse` promises data, whatever else the declaration looks like. */
export function promisesData(name: string): boolean {
  return READING_VERB.test(name);
}

/** As classes, components and decorators are named. `MAX_SIZE` is a constant, and `GetValue` promises data. */
export function isCapitalised(name: string): boolean {
  return /^(?!(?:Get|Read|Parse|Decode|Load|Fetch)[A-Z])[A-Z].*[a-z]/.test(name);
}

/** The nearest declaration with a name: the function or method itself, or what is declared to have its type. */
function namedHolderOf(node: ts.Node): ts.NamedDeclaration | undefined {
  return findAncestor(node, (found) => {
    if (isParameter(found)) return "quit";
    return (found as ts.NamedDeclaration).name !== undefined || isStatement(found);
  }) as ts.NamedDeclaration | undefined;
}

/** `save` for each of `function save()`, `save(): void`, `save: () => void` and `interface save { (): void }`. */
export function callableName(signature: ts.Node): string {
  const holder = namedHolderOf(signature);
  return (holder && ownName(holder)) ?? "";
}

/** Whether users import and call it by its own name, and not as a member of an object. */
export function isStandalone(signature: ts.Node): boolean {
  return isFunctionDeclaration(signature) || isVariableDeclaration(signature.parent);
}
