import type { ts } from "ts-morph";
import type { Analysis } from "../../../transforms/contract.js";
import { isIndexSignatureDeclaration, isInterfaceDeclaration, isPropertySignature } from "../../../transforms/nodes.js";
import { dottedName } from "../../../transforms/syntax.js";
import { flatMap } from "../../base/collections.js";

/**
 * `interface Request { [key: string]: any; body?: any; cookies?: Record<string, any> }`
 *
 * A plug-in declares such a view so that it need not depend on the package whose `Request` it is handed. That one's
 * `cookies: any` fits the view, and `cookies: unknown` would not. Gives `Request.cookies`.
 */
export function findViewedMembers(
  statements: ts.Statement[],
  { isAny, isAnyDictionary, usageOf }: Pick<Analysis, "isAny" | "isAnyDictionary" | "usageOf">,
): string[] {
  const isLoose = (member: ts.TypeElement): boolean =>
    isIndexSignatureDeclaration(member) ? isAny(member.type) : isPropertySignature(member) && !!member.questionToken;
  return flatMap(statements.filter(isInterfaceDeclaration), (view) => {
    const { members } = view;
    if (!members.some(isIndexSignatureDeclaration) || !members.every(isLoose) || !usageOf(view).taken) return undefined;
    const typed = members.filter(isPropertySignature).filter(({ type }) => type && isAnyDictionary(type));
    return typed.map((member) => dottedName(member, view.parent));
  });
}
