import type { Command } from "commander";
import { counted, grouped, labelOf, whyGivenUp } from "../base/wording.js";
import type { DiffResult, FileDiff } from "../commands/diff/diff.js";
import { totalOf, transformsIn } from "./rewrite-report.js";
import { noteLines } from "./status.js";
import { colours, printJson, printLines, printWarnings, table, withProgress } from "./terminal.js";

export function registerDiff(program: Command): void {
  program
    .command("diff")
    .description("show what changed, what was kept, and why")
    .argument("[package]", "a name or glob (default: count the holes of every package)")
    .option("--no-cache", "neither read nor write the user's cache")
    .option("--json", "print the result as JSON")
    .action(async (name: string | undefined, { cache, json }: { cache: boolean; json?: boolean }) => {
      const { diff } = await import("../commands/diff/diff.js");
      const result = await withProgress((onProgress) => diff(name, { cache, onProgress }));
      if (!result.upToDate) {
        printWarnings([
          { message: "This is what a rewrite would give. `soundly-typed status` says what differs on disk." },
        ]);
      }
      if (json) printJson(result);
      else
        printLines([
          ...(name === undefined ? overview(result) : result.packages.flatMap(details)),
          ...noteLines(result.notes),
        ]);
    });
}

function overview({ packages }: DiffResult): string[] {
  const names = transformsIn(packages);
  const withHoles = packages
    .filter(({ closed, kept }) => totalOf(closed) + totalOf(kept) > 0)
    .sort((left, right) => totalOf(right.closed) - totalOf(left.closed));
  if (withHoles.length === 0) return [`No holes in ${counted(packages.length, "package")}.`];

  const rows = withHoles.map((summary) => [
    labelOf(summary),
    ...names.flatMap((name) => [summary.closed[name] ?? 0, summary.kept[name] ?? 0]),
  ]);
  const [heading = "", ...lines] = table([
    ["package", ...names.flatMap((name) => [`${name} closed`, "kept"])],
    ...rows,
  ]);
  const others = packages.length - withHoles.length;
  return [
    colours.bold(heading),
    ...lines,
    "",
    ...(others > 0 ? [`No holes in ${counted(others, "other package")}.`] : []),
    "`soundly-typed diff <package>` shows the changes, and why each kept hole was kept.",
  ];
}

function details(summary: DiffResult["packages"][number], index: number): string[] {
  const { closed, kept, path, withdrawnFor, diffs = [] } = summary;
  const leftAlone = diffs.flatMap(keptLines);
  return [
    ...(index > 0 ? [""] : []),
    colours.bold(
      `${labelOf(summary)} in ${path}: ${counted(totalOf(closed), "hole")} closed, ${grouped(totalOf(kept))} kept`,
    ),
    ...(withdrawnFor === undefined ? [] : [`Left alone, because ${whyGivenUp(summary)}.`]),
    ...diffs.flatMap(({ patch }) =>
      patch === ""
        ? []
        : [
            "",
            ...patch
              .replace(/\r?\n$/, "")
              .split(/\r?\n/)
              .map(colouredLine),
          ],
    ),
    ...(leftAlone.length > 0 ? ["", colours.bold("Kept:"), ...leftAlone] : []),
  ];
}

function keptLines({ file, kept, skipped }: FileDiff): string[] {
  if (skipped !== undefined) return [`  ${file} ${skipped}`];
  return kept.map(({ line, name, transform, reason, explanation, detail, convention }) => {
    const why = detail === undefined ? explanation : `${explanation}: ${detail}`;
    return `  ${colours.cyan(`${file}:${line}`)} ${colours.bold(name)}: ${why} ${colours.dim(`[${[transform, reason, convention].filter(Boolean).join("/")}]`)}`;
  });
}

function colouredLine(line: string, index: number): string {
  const isFileHeader = index < 2;
  if (isFileHeader) return colours.bold(line);
  if (line.startsWith("@@")) return colours.cyan(line);
  return line.startsWith("+") ? colours.green(line) : line.startsWith("-") ? colours.red(line) : line;
}
