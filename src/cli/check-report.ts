import { groupBy } from "../base/collections.js";
import { counted } from "../base/wording.js";
import { FINDING_KINDS, type FindingKind } from "../project/config/check-rules.js";
import type { CheckReport, FramedFinding, Summary } from "../rules/report.js";
import { colours } from "./terminal.js";

/** Of a longer line, such as generated code, a frame shows only what is near the finding. */
const FRAME_WIDTH = 160;

/** From this many escapes of one `any` on, the report shows the first in full and only lists the others. */
const FEWEST_GROUPED = 3;
const MOST_LISTED = 10;

export function checkReport(report: CheckReport): string[] {
  const groups = escapeGroups(report);
  const grouped = new Set(groups.flat());
  return [
    ...report.findings.filter((finding) => !grouped.has(finding)).flatMap(describe),
    ...groups.flatMap(describeGroup),
    ...summary(report),
  ];
}

/** Largest first. */
function escapeGroups({ findings }: CheckReport): FramedFinding[][] {
  return [
    ...groupBy(
      findings.filter(({ cause }) => cause),
      ({ cause }) => cause,
    ).values(),
  ]
    .filter(({ length }) => length >= FEWEST_GROUPED)
    .sort((a, b) => b.length - a.length);
}

function describeGroup([first, ...others]: FramedFinding[]): string[] {
  const hidden = others.length - MOST_LISTED;
  return [
    ...describe(first!).slice(0, -1),
    `  The same 'any', from ${colours.bold(first!.cause!)}, escapes in ${counted(others.length, "more place")}:`,
    ...others.slice(0, MOST_LISTED).map(({ file, line, column }) => `    ${colours.cyan(`${file}:${line}:${column}`)}`),
    ...(hidden > 0 ? [`    …and ${hidden} more, which --json lists.`] : []),
    "",
  ];
}

export function summaryReport(report: CheckReport): string[] {
  const escapes = escapeGroups(report).map((group) => `${String(group.length).padStart(7)}  ${group[0]!.cause}`);
  return [
    ...placeTable(report.summary!),
    ...(escapes.length > 0 ? ["", colours.dim("escapes  of the 'any' from"), ...escapes] : []),
  ];
}

function placeTable({ total, sources, ...totals }: Summary): string[] {
  if (total === 0) return [colours.bold("No place trusts outside data unchecked.")];
  const row = (cells: (string | number)[], label: string): string =>
    `${cells.map((cell) => String(cell).padStart(7)).join("")}  ${label}`;
  return [
    colours.dim(row(["claims", "marks", "reads"], "source")),
    ...sources.map(({ claims, marks, reads, package: name, declaration }) =>
      row([claims, marks, reads], name === null ? "not traced" : `${declaration} ${colours.dim(`in ${name}`)}`),
    ),
    colours.bold(row([totals.claims, totals.marks, totals.reads], `${counted(total, "place")} in all`)),
  ];
}

function describe(finding: FramedFinding): string[] {
  const { file, line, column, rule, message } = finding;
  const { why, fix } = FINDING_KINDS[rule];
  const place = `${colours.cyan(file)}:${colours.yellow(line)}:${colours.yellow(column)}`;
  return [
    `${place} - ${colours.red("error")} ${colours.gray(`${rule}:`)} ${message}`,
    "",
    ...codeFrame(finding),
    `  Why: ${why}`,
    `  Fix: ${fix}`,
    "",
  ];
}

function codeFrame({ line, column, lineText, width }: FramedFinding): string[] {
  const from = lineText.length > FRAME_WIDTH ? Math.max(0, column - FRAME_WIDTH / 2) : 0;
  const text = lineText.slice(from, from + FRAME_WIDTH).replaceAll("\t", " ");
  const indent = column - 1 - from;
  const gutter = String(line);
  return [
    `${colours.inverse(gutter)} ${text}`,
    `${colours.inverse(" ".repeat(gutter.length))} ${" ".repeat(indent)}${colours.red("~".repeat(Math.min(width, text.length - indent)))}`,
  ];
}

function summary({ findings, checkedFiles, suppressed, marks, baseline }: CheckReport): string[] {
  const counts = new Map<FindingKind, number>();
  for (const { rule } of findings) counts.set(rule, (counts.get(rule) ?? 0) + 1);
  const found = findings.length > 0 ? counted(findings.length, "finding") : "No findings";
  const hidden = [
    ...(suppressed > 0 ? [`${suppressed} suppressed`] : []),
    ...(marks > 0 ? [counted(marks, "mark")] : []),
    ...(baseline && !baseline.updated ? [`${baseline.accepted} accepted by ${baseline.file}`] : []),
  ];
  return [
    ...(baseline?.updated ? [`Wrote ${baseline.file}, accepting ${counted(baseline.accepted, "finding")}.`] : []),
    colours.bold(
      `${found} in ${counted(checkedFiles, "checked file")}${hidden.length > 0 ? ` (${hidden.join(", ")})` : ""}.`,
    ),
    ...[...counts].map(([rule, count]) => `${String(count).padStart(6)}  ${rule}`),
  ];
}
