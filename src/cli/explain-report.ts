import { groupBy } from "../base/collections.js";
import { counted, grouped, labelOf, listSome } from "../base/wording.js";
import type { Cause, ExplainResult, NewError, Place, ProjectReport, SourceCount } from "../migration/results.js";
import { colours, table } from "./terminal.js";

const MOST_ERRORS_SHOWN = 6;
const MOST_SOURCES_SHOWN = 8;
const MOST_FILES_NAMED = 3;
const WIDEST_MESSAGE = 140;

export function explainReport(result: ExplainResult, showsAll: boolean): string[] {
  const { causes, errorCount, marks, notCovered } = result;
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
          "`soundly-typed fix` writes checks for them, and `soundly-typed adopt` marks the rest, so that the build is green.",
        ];
  return [
    ...overview(result, showsAll ? Infinity : MOST_SOURCES_SHOWN),
    ...causes
      .toSorted((a, b) => Number(isOfTests(a)) - Number(isOfTests(b)))
      .flatMap((cause) => [...causeLines(cause, showsAll ? Infinity : MOST_ERRORS_SHOWN), ""]),
    ...summary,
    ...markLines(marks),
  ];
}

function isOfTests({ errors }: Cause): boolean {
  return errors.every(({ inTest }) => inTest);
}

function overview({ sources, shared }: ExplainResult, limit: number): string[] {
  const rowOf = (some: SourceCount[], label: string): (string | number)[][] => {
    const sum = (key: "placeCount" | "errorCount"): number => some.reduce((total, each) => total + each[key], 0);
    return some.length > 0 ? [[sum("placeCount"), sum("errorCount"), label]] : [];
  };
  const labelOfSource = ({ package: name, declaration }: SourceCount): string =>
    name === null ? "not traced" : `${declaration} in ${name}`;
  const [own, ofTests] = [false, true].map((inTests) => sources.filter((each) => each.inTests === inTests)) as [
    SourceCount[],
    SourceCount[],
  ];
  const rows = [
    ...own.slice(0, limit).flatMap((source) => rowOf([source], labelOfSource(source))),
    ...rowOf(own.slice(limit), counted(own.length - limit, "other source")),
    ...rowOf(
      ofTests,
      `in tests, from ${listSome(ofTests.map(({ declaration }) => declaration ?? "what was not traced"))}`,
    ),
  ];
  const hints = shared.slice(0, limit).map(({ kind, name, errorCount, ...place }) => {
    const subject = `${colours.bold(name)}, at ${colours.cyan(labelOfPlace(place))}`;
    return kind === "receiver"
      ? `${counted(errorCount, "error")} are values given to ${subject}. If it can take \`unknown\`, that one edit settles them.`
      : `${counted(errorCount, "error")} are values that come through ${subject}. One check there, or one for each caller, settles them.`;
  });
  return rows.length > 0
    ? [...table([["places", "errors", "source"], ...rows]), "", ...hints, ...(hints.length > 0 ? [""] : [])]
    : [];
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

function causeLines({ package: name, declaration, source, change, why, fix, errors }: Cause, limit: number): string[] {
  const home =
    source?.package === name && change ? labelOf({ name: source.package, version: change.version }) : source?.package;
  const heading = source ? `${colours.bold(source.declaration)} in ${home}` : colours.bold("Not traced");
  const keptAs =
    source?.declaration === declaration && source?.package === name ? "" : `, which "keep" knows as "${declaration}"`;
  const declared = change && [
    `  ${colours.dim(`${change.file}:${change.line}${keptAs}`)}`,
    ...change.before.slice(0, 1).map((line) => colours.red(`  - ${line}`)),
    ...change.after.slice(0, 1).map((line) => colours.green(`  + ${line}`)),
  ];
  const bySource = [
    ...groupBy(
      errors.toSorted((a, b) => Number(!!a.inTest) - Number(!!b.inTest)),
      ({ sources: [source] }) => (source ? labelOfPlace(source) : ""),
    ).values(),
  ];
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
    ...[...new Set(errors.flatMap(({ edit }) => edit ?? []))].map((edit) => `  ${colours.green("edit  ")} ${edit}`),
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

export function placeLine(place: Place): string {
  return `${colours.cyan(labelOfPlace(place))}  ${place.text}`;
}

function labelOfPlace({ file, line }: Pick<Place, "file" | "line">): string {
  return `${file}:${line}`;
}
