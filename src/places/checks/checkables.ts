// The places of a file, each with the check that it can become.
import type { ts } from "ts-morph";
import { groupBy } from "../../base/collections.js";
import { outermost } from "../../program/flow/onward.js";
import { shownSpanOf, writtenSpanOf, type Span } from "../../program/frameworks/translation.js";
import { isMarked } from "../../program/marks.js";
import { typeAt } from "../../program/names.js";
import { isAny } from "../../program/types/parts.js";
import { originOf } from "../origin.js";
import { claimsIn, placeOfClaim, placeOfRead } from "../places.js";
import { candidatesIn, carrierOf, isOpenData } from "../reads.js";
import { whyImpossible } from "../shapes/impossible.js";
import type { Checkable, Plan } from "./checkable.js";
import { planForClaim, type Planner } from "./from-claims.js";
import { identityOf, planFromUses, usageOf, withMarks, type Untyped } from "./from-uses.js";
import { requireSafeSource } from "./obstacles.js";
import { Obstacle } from "./sites.js";

export interface Surroundings {
  /** The checker that sees the rewritten declarations. It is asked only about untyped values. */
  rewritten: () => ts.TypeChecker;
  /** Whether a check can be written there. Typing a component's markup takes far longer than typing its script. */
  isInScript: (span: Span) => boolean;
}

export function checkablesIn(planner: Planner, tree: ts.SourceFile, surroundings: Surroundings): Checkable[] {
  return [...ofClaims(planner, tree), ...ofUntyped(planner, tree, surroundings)];
}

function ofClaims(planner: Planner, tree: ts.SourceFile): Checkable[] {
  return claimsIn(planner, tree).flatMap((claim) => {
    const place = claim.isHarmless ? undefined : placeOfClaim(planner, claim);
    if (!place) return [];
    const plan = attempt(() => {
      requireSafeSource(planner, claim.origin);
      if (place.impossible)
        throw new Obstacle(
          `A check would always fail: ${whyImpossible(place)}. Give it the type that arrives, and convert that.`,
        );
      return planForClaim(planner, claim);
    });
    return {
      place,
      plan,
      uses: [],
      reached: [],
      marks: marksAmong(planner, [claim.value, claim.value === claim.node ? claim.origin.mark : undefined]),
    };
  });
}

function ofUntyped(planner: Planner, tree: ts.SourceFile, { rewritten, isInScript }: Surroundings): Checkable[] {
  const { ts } = planner;
  const isWanted = (node: ts.Node): boolean => [writtenSpanOf(node) ?? []].flat().some(isInScript);
  const found = candidatesIn(planner, tree, isWanted).flatMap(
    (node) => carrierOf(planner, node, (type) => isOpenData(planner, type)) ?? [],
  );
  const carriers = [...new Set(found)].filter(writtenSpanOf).sort((a, b) => a.pos - b.pos);
  return [...groupBy(carriers, (carrier) => identityOf(planner, carrier)).values()].flatMap((group) => {
    const [first] = group as Untyped["carriers"];
    const origin = originOf(planner, first);
    const place = origin?.declarations.length ? placeOfRead(planner, first, origin, rewritten) : undefined;
    if (!origin || !place) return [];
    const untyped = { carriers: group as Untyped["carriers"], origin };
    const usage = usageOf(planner, untyped);
    const plan = attempt(() => {
      requireSafeSource(planner, origin);
      return planFromUses(planner, untyped, usage);
    });
    // The user's own `as any`, or `const value: any`, opens a value again that the rewrite closed.
    const holders = [first, outermost(ts, first as ts.Expression)].flatMap((node) => [
      node,
      ...(ts.isVariableDeclaration(node.parent) ? [node.parent] : []),
    ]);
    const statements = [...usage.reached].map((node) =>
      ts.findAncestor(node, (each) => ts.isStatement(each) || ts.isFunctionLike(each.parent)),
    );
    const isRead =
      usage.root.members.size > 0 ||
      !!usage.root.element ||
      usage.root.types.length > 0 ||
      (!!usage.root.kinds && isAny(typeAt(ts, planner.checker, first)));
    return {
      place,
      plan,
      uses: [...new Set(statements)].flatMap((statement) => (statement && shownSpanOf(statement)) ?? []),
      reached: [...usage.reached].flatMap((node) => shownSpanOf(node) ?? []),
      marks: marksAmong(planner, [origin.mark, ...group.map((each) => withMarks(planner, each))]),
      inferred: {
        isRead,
        isStillAny: isRead && holders.some((node) => typeAt(ts, rewritten(), node) === rewritten().getAnyType()),
      },
    };
  });
}

function marksAmong({ ts }: Planner, nodes: (ts.Node | undefined)[]): Span[] {
  return [...new Set(nodes)].flatMap((node) => (node && isMarked(ts, node) && shownSpanOf(node)) || []);
}

function attempt(plan: () => Plan): Plan | string {
  try {
    return plan();
  } catch (error) {
    if (error instanceof Obstacle) return error.message;
    throw error;
  }
}
