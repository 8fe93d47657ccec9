// Errors for which the user has nothing to fix.
import type { ts } from "ts-morph";
import { usesOf } from "../../program/names.js";
import { isFunctionLiteral, isName } from "../../program/syntax.js";
import { declarationsOfType, isAny, isCallable, operandsOf } from "../../program/types/parts.js";
import { suspectsIn } from "./leads.js";
import type { Lead, Sides } from "./sides.js";
import { expectedTypeOf } from "./stops.js";

export type Excuse = "wiring" | "unread";

export function excuseFor(sides: Sides, underlined: ts.Node, account: Lead[]): Excuse | undefined {
  const near = (): ts.Node[] =>
    suspectsIn(sides, isName(underlined) ? underlined.parent : underlined, true).find(({ length }) => length > 0) ?? [];
  const values = account.length > 0 ? account.map(({ trail }) => trail.at(-1)!) : near();
  if (values.length > 0 && values.every((value) => isWiring(sides, value))) return "wiring";
  return account.length > 0 && account.every((lead) => isUnread(sides, lead)) ? "unread" : undefined;
}

/**
 * `{ storage: localStorage }` or `app.use(session())`: one package's object or function, given to another package.
 * Data from outside is no wiring, and it has no methods of its own, so a value that was `any` counts only where a function
 * is expected.
 */
function isWiring(sides: Sides, value: ts.Node): boolean {
  const { ts, before, isOwn } = sides;
  const expected = expectedTypeOf(sides, value);
  if (!expected || isFunctionLiteral(ts, value) || ts.isClassElement(value)) return false;
  const isForeign = (type: ts.Type): boolean => {
    const declarations = declarationsOfType(type);
    return declarations.length > 0 && !declarations.some(isOwn);
  };
  const [given, wanted] = [before.getTypeAtLocation(value), before.getNonNullableType(expected)];
  if (!isForeign(wanted)) return false;
  if (isAny(given)) return ts.isCallExpression(value) && operandsOf(wanted).every(isCallable);
  return isForeign(given) && !isContainer(sides, given);
}

/** `Promise<any>`, `Observable<any>`, `any[]` or a dictionary, which carry the user's data and are only declared elsewhere. */
function isContainer({ ts, before }: Sides, type: ts.Type): boolean {
  return operandsOf(before.getNonNullableType(type)).some((member) => {
    if (isCallable(member)) return false;
    const isGeneric = member.flags & ts.TypeFlags.Object && (member as ts.TypeReference).target?.typeParameters?.length;
    return Boolean(isGeneric) || !member.getProperties().some((each) => isCallable(before.getTypeOfSymbol(each)));
  });
}

/** A result that is returned as `void` or `Promise<void>`, or a parameter that its function never uses. */
function isUnread(sides: Sides, { trail, clash }: Lead): boolean {
  const { ts, before } = sides;
  const value = trail.at(-1)!;
  if (clash) {
    const isUnused = (position: number): boolean => {
      const parameter = isFunctionLiteral(ts, value) ? value.parameters[position] : undefined;
      return !!parameter && ts.isIdentifier(parameter.name) && usesOf(ts, before, parameter).length === 0;
    };
    return clash.parameters.length > 0 && clash.parameters.every(isUnused);
  }
  const expected = expectedTypeOf(sides, value);
  return Boolean(expected && (before.getAwaitedType(expected)?.flags ?? 0) & ts.TypeFlags.Void);
}
