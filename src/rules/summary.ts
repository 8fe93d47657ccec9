// Where a project stands: how often it trusts each source of outside data.
import { ts } from "ts-morph";
import { groupBy } from "../base/collections.js";
import { compareText } from "../base/paths.js";
import { writtenSpanOf } from "../program/frameworks/translation.js";
import { findAll, isAccess, unwrap } from "../program/syntax.js";
import { lensOf, originOf } from "./claims/origin.js";
import { sourceOf, type DataSource } from "./data-sources.js";
import type { Counts, Summary } from "./report.js";
import type { Context, Origin } from "./rule.js";

/** One place that trusts a value. A mark may have no source that can be named. */
export interface Trust {
  kind: keyof Counts;
  source?: DataSource;
}

export function trustOf(kind: keyof Counts, origin: Origin | undefined): Trust {
  const [declaration] = origin?.declarations ?? [];
  return { kind, source: declaration && sourceOf(declaration) };
}

export function marksAmong(marked: ts.Node[], context: Context): Trust[] {
  return marked.map((node) => trustOf("marks", originOf(node, lensOf(context))));
}

/** `body.user.name` is one read of `body`. A value that has been marked is counted there. */
export function anyReadsIn(file: ts.SourceFile, context: Context): Trust[] {
  const { checker } = context;
  const isUse = (node: ts.Node): node is ts.PropertyAccessExpression => isAccess(ts, node) || ts.isCallExpression(node);
  const isAny = (node: ts.Expression): boolean => checker.getTypeAtLocation(node) === checker.getAnyType();
  const isRead = (node: ts.Node): node is ts.PropertyAccessExpression => isUse(node) && isAny(node.expression);
  return findAll(file, isRead).flatMap(({ expression }) => {
    const origin =
      isRead(unwrap(ts, expression)) || !writtenSpanOf(expression) ? undefined : originOf(expression, lensOf(context));
    return origin && !origin.isMarked ? trustOf("reads", origin) : [];
  });
}

export function summarise(trusts: Trust[]): Summary {
  const countsOf = (some: Trust[]): Counts => {
    const count = (kind: keyof Counts): number => some.filter((trust) => trust.kind === kind).length;
    return { claims: count("claims"), marks: count("marks"), reads: count("reads") };
  };
  const sources = [...groupBy(trusts, ({ source }) => JSON.stringify(source ?? null))]
    .sort(([a, some], [b, others]) => others.length - some.length || compareText(a, b))
    .map(([, some]) => ({
      package: null,
      declaration: null,
      ...some[0]!.source,
      total: some.length,
      ...countsOf(some),
    }));
  return { total: trusts.length, ...countsOf(trusts), sources };
}
