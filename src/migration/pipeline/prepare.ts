// The steps of an edit that happen in memory: compare, format, compare again, and compile.
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { compareText } from "../../base/paths.js";
import type { Draft } from "../../formatting/answers.js";
import { formatLike } from "../../formatting/formatters.js";
import type { Comparison } from "../compare/comparison.js";
import { emitsAlike } from "../compare/emit.js";
import type { EditResult, ProjectReport } from "../results.js";
import type { Session } from "../session.js";
import { confirmationsOf, type Confirmation } from "./confirm.js";

/** What a command wants to write. */
export interface Proposal<Details> {
  /** The sources as they are on disk. */
  project: Comparison;
  /** The sources with the command's changes. */
  revised: Comparison;
  /** The files of `revised` that still have new errors. Absent if the command does not mean the project to compile. */
  failing?: string[];
  /** Set when the edits are meant to change what the code does. Errors that the rewrite gave it are then not theirs to settle. */
  changesBehaviour?: boolean;
  /** Files to write besides the sources, such as the configuration. */
  others: Draft[];
  report: ProjectReport;
  /** The command's own part of the result, given which sources are written after all. */
  detailsOf: (isWritten: (file: string) => boolean) => Details;
}

/** It holds no programs, so that their memory is free for the checkers that confirm the result. */
export interface Prepared<Details> {
  result: EditResult & Details;
  replacements: Draft[];
  confirmations: Confirmation[];
}

export function prepare<Details>(session: Session, proposal: Proposal<Details>): Prepared<Details> {
  const { project, revised, failing, changesBehaviour, others, report } = proposal;
  const leftAlone = new Map<string, string>();
  const drafts = [...revised.edited].flatMap(([file, after]): Draft | [] => {
    if (changesBehaviour || emitsAlike(project, revised, file)) return { file, before: project.textOf(file), after };
    leftAlone.set(file, "The edit would change what it does. Make the edit by hand, and please report this.");
    return [];
  });

  const formatted = formatLike(report.root, [...drafts, ...others]);
  const textOf = (file: string): string => formatted.files.get(file)!.text;
  const laidOut = revised.with(new Map(drafts.map(({ file }) => [file, textOf(file)])));
  const texts = new Map<string, string>();
  for (const { file, after } of drafts) {
    const tools = formatted.files.get(file)!.changedBy.join(" and ");
    if (!tools || uncoversError(revised, laidOut, file)) texts.set(file, after);
    else if (emitsAlike(revised, laidOut, file, changesBehaviour)) texts.set(file, textOf(file));
    // Such edits depend on each other across files, so none can be left out.
    else if (changesBehaviour) {
      texts.set(file, after);
      formatted.warnings.push({
        code: "formatter-failed",
        message: `${tools} would change what ${session.show(file)} does, so it is not laid out. Run it yourself.`,
      });
    } else leftAlone.set(file, `${tools} would change what it does. Have ${tools} ignore the file, and run again.`);
  }

  const written = project.with(texts);
  // Other files may count on an edit that is now left out.
  const files = leftAlone.size > 0 ? undefined : new Set(failing);
  const left = failing && !changesBehaviour ? written.newErrors({ files }) : [];
  const replacements = [
    ...[...texts].map(([file, after]) => ({ file, before: project.textOf(file), after })),
    ...others.map((other) => ({ ...other, after: textOf(other.file) })),
  ]
    .filter(({ before, after }) => before !== after)
    .sort((a, b) => compareText(a.file, b.file));
  const result = {
    ...report,
    warnings: [...report.warnings, ...formatted.warnings],
    ...proposal.detailsOf((file) => !leftAlone.has(file)),
    files: replacements.map((each) => ({
      file: session.show(each.file),
      patch: patchOf(session.show(each.file), each),
    })),
    leftAlone: [...leftAlone].map(([file, reason]) => ({ file: session.show(file), reason })),
    left: left.map((error) => session.describe(error, written)),
    confirmedBy: [],
  };
  return {
    result,
    replacements,
    confirmations: failing ? confirmationsOf(written, leftAlone.size > 0 ? written : revised) : [],
  };
}

/** A `@ts-expect-error` covers one line. Where the formatter would split that line, the file is written unformatted. */
function uncoversError(revised: Comparison, laidOut: Comparison, file: string): boolean {
  const errorsIn = (each: Comparison): number => each.collect("after", { files: new Set([file]) }).length;
  return /@ts-(expect-error|ignore)/.test(revised.textOf(file)) && errorsIn(laidOut) > errorsIn(revised);
}

function patchOf(name: string, { before, after }: Draft): string {
  const format = { context: 2, headerOptions: FILE_HEADERS_ONLY };
  const from = before === "" ? "/dev/null" : `a/${name}`;
  return createTwoFilesPatch(from, `b/${name}`, before, after, undefined, undefined, format);
}
