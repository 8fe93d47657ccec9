import { TRANSFORMS } from "../../transforms/catalogue.js";
import { isInNodeModules } from "../base/paths.js";
import { counted, grouped, labelOf } from "../base/wording.js";
import type { Counts } from "../engine/model/counts.js";
import type { RewriteResult } from "../install/results.js";
import type { SkippedFile } from "../store/manifest.js";
import { colours, table } from "./terminal.js";

const PACKAGES_SHOWN = 5;

export function totalOf(counts: Counts): number {
  return Object.values(counts).reduce((sum, count) => sum + count, 0);
}

/** The built-in transforms, and then each plug-in that has a site. */
export function transformsIn(summaries: { closed: Counts; kept: Counts }[]): string[] {
  return [...new Set(summaries.flatMap(({ closed, kept }) => Object.keys({ ...closed, ...kept })))];
}

export function rewriteReport(result: RewriteResult, { out, dryRun }: { out?: string; dryRun?: boolean }): string[] {
  const changed = result.packages.filter(({ filesChanged }) => filesChanged > 0);
  const closed = `${counted(totalOf(result.closed), "hole")} closed in ${counted(changed.length, "package")}`;
  if (result.filesWritten === 0 && out === undefined) return [`Up to date: ${closed}.`];

  const files = counted(result.filesWritten, "file") + (out === undefined ? "" : ` to ${out}`);
  const summaries = new Map(Object.entries(TRANSFORMS).map(([name, { summary }]) => [name, summary]));
  const transforms = transformsIn([result]).map((name) => [
    result.closed[name] ?? 0,
    summaries.get(name) ?? `edits by the plug-in ${name}`,
    colours.dim(`(${grouped(result.kept[name] ?? 0)} kept)`),
  ]);
  const most = changed
    .toSorted((left, right) => totalOf(right.closed) - totalOf(left.closed))
    .slice(0, PACKAGES_SHOWN)
    .map((summary) => [totalOf(summary.closed), labelOf(summary)]);
  return [
    colours.bold(`${dryRun ? "Would write" : "Wrote"} ${files}: ${closed}.`),
    "",
    ...table(transforms),
    ...(most.length > 0 ? ["", "Most changed:", ...table(most)] : []),
  ];
}

/** Files that were left whole. Nobody can mend a file of someone else's, so those are named briefly. */
export function leftAlone({ skipped }: RewriteResult, { quiet = false } = {}): { message: string }[] {
  const installed = skipped.filter(({ file }) => isInNodeModules(file));
  const describe = ({ file, reason }: SkippedFile): string =>
    `${file} ${reason.replace(/\.$/, "")}. It was left alone.`;
  const [first, ...others] = quiet ? [] : installed;
  const more =
    others.length > 0
      ? ` So ${others.length > 1 ? "were" : "was"} ${counted(others.length, "other file")}, which --json lists.`
      : "";
  return [
    ...skipped.filter((file) => !installed.includes(file)).map(describe),
    ...(first ? [describe(first) + more] : []),
  ].map((message) => ({ message }));
}
