import { groupBy } from "../base/collections.js";
import { counted, grouped, labelOf } from "../base/wording.js";
import type { Cause, ExplainResult, NewError, Place, ProjectReport } from "../migration/results.js";
import { colours } from "./terminal.js";

const MOST_ERRORS_SHOWN = 6;
const MOST_FILES_NAMED = 3;
const WIDEST_MESSAGE = 140;

export function explainReport({ causes, errorCount, marks, notCovered }: ExplainResult, showsAll: boolean): string[] {
  const files = new Set(causes.flatMap(({ errors }) => errors.map(({ file }) => file)));
  const traced = new Set(
    causes.flatMap((cause) => (cause.package === null ? [] : `${cause.package} ${cause.declaration}`)),
  );
  const summary =
    errorCount === 0
      ? [
          colours.bold(
            `The rewrite gives ${notCovered.length > 0 ? "the files that were checked" : "this project"} no new errors.`,
          ),
        ]
      : [
          colours.bold(
            `${counted(errorCount, "new error")} in ${counted(files.size, "file")}, from ${counted(traced.size, "declaration")}.`,
          ),
          "Fix them, or run `soundly-typed adopt` to mark them and keep new code checked.",
        ];
  return [
    ...causes.flatMap((cause) => [...causeLines(cause, showsAll ? Infinity : MOST_ERRORS_SHOWN), ""]),
    ...summary,
    ...markLines(marks),
  ];
}

/** What the result does not vouch for. */
export function warningsOf({
  notCovered,
  warnings,
}: Pick<ProjectReport, "notCovered" | "warnings">): { message: string }[] {
  const messages = notCovered.map(({ kind, files, advice }) => {
    const named = [...files.slice(0, MOST_FILES_NAMED), ...(files.length > MOST_FILES_NAMED ? ["…"] : [])];
    return `Not checked: ${counted(files.length, kind)} (${named.join(", ")}). ${advice}`;
  });
  return [...messages.map((message) => ({ message })), ...warnings];
}

function causeLines({ package: name, declaration, change, why, fix, errors }: Cause, limit: number): string[] {
  const heading =
    name !== null && declaration !== null && change
      ? `${colours.bold(declaration)} in ${labelOf({ name, version: change.version })}`
      : colours.bold("Not traced");
  const declared = change && [
    `  ${colours.dim(`${change.file}:${change.line}`)}`,
    ...change.before.map((line) => colours.red(`  - ${line}`)),
    ...change.after.map((line) => colours.green(`  + ${line}`)),
  ];
  const bySource = [...groupBy(errors, ({ sources: [source] }) => (source ? labelOfPlace(source) : "")).values()];
  const shown = bySource.flat().slice(0, limit);
  const hidden = errors.length - shown.length;
  return [
    `${heading}: ${counted(errors.length, "error")}`,
    ...(declared ?? []),
    `  Why: ${why}`,
    `  Fix: ${fix}`,
    "",
    ...bySource.flatMap((group) => placeLines(group.filter((error) => shown.includes(error)))),
    ...(hidden > 0 ? [`  …and ${grouped(hidden)} more, which --all lists.`] : []),
  ];
}

/** Errors that share a source. It is shown once above them, unless they are all on its line. */
function placeLines(errors: NewError[]): string[] {
  const isElsewhere = (source: Place): boolean => errors.some((error) => labelOfPlace(error) !== labelOfPlace(source));
  const sources = groupBy(errors.flatMap((error) => error.sources).filter(isElsewhere), labelOfPlace);
  return [
    ...[...sources.values()].map(([source]) => `  ${colours.yellow("enters")} ${placeLine(source!)}`),
    ...errors.flatMap(errorLines),
  ];
}

export function errorLines(error: NewError): string[] {
  const [first = ""] = error.message.split("\n");
  const message = first.length > WIDEST_MESSAGE ? `${first.slice(0, WIDEST_MESSAGE)}…` : first;
  return [`  ${colours.red("fails ")} ${placeLine(error)}`, `         ${colours.dim(`TS${error.code}: ${message}`)}`];
}

function markLines({ count, stale }: ExplainResult["marks"]): string[] {
  if (count === 0) return [];
  const left = `${counted(count, "mark")} ${count === 1 ? "is" : "are"} left`;
  if (stale.length === 0) return [`${left}. Search for "Unchecked".`];
  return [
    `${left}. \`soundly-typed adopt\` removes ${grouped(stale.length)} that ${stale.length === 1 ? "is" : "are"} no longer needed:`,
    ...stale.map((place) => `  ${placeLine(place)}`),
  ];
}

function placeLine(place: Place): string {
  return `${colours.cyan(labelOfPlace(place))}  ${place.text}`;
}

function labelOfPlace({ file, line }: Place): string {
  return `${file}:${line}`;
}
