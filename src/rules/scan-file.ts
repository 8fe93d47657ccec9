import path from "node:path";
import { ts } from "ts-morph";
import { lazy } from "../base/collections.js";
import { UserError } from "../base/errors.js";
import { isAcceptedRead, isKept, type ReasonOf } from "../places/accepted.js";
import { authorsIn, lensOf } from "../places/lens.js";
import type { Entry as ValueEntry, Place } from "../places/place.js";
import { claimPlacesIn, markPlacesIn, readPlacesIn } from "../places/places.js";
import { isStackOverflow, tooDeep } from "../program/depth.js";
import { isComponent, scriptsIn } from "../program/frameworks/scripts.js";
import { translationOf, writtenRange } from "../program/frameworks/translation.js";
import { isMarked, marksIn } from "../program/marks.js";
import { assertParses, writtenFileOf } from "../program/sources.js";
import type { ShowPath } from "../program/tsconfig.js";
import type { FindingKind } from "../project/config/check-rules.js";
import type { Config } from "../project/config/schema.js";
import type { Entry } from "./adoption/baseline.js";
import { fingerprintOf } from "./adoption/fingerprint.js";
import type { FileSettings } from "./adoption/folders.js";
import { applySuppressions } from "./adoption/suppressions.js";
import { lineOf, nameOfSource } from "./entries.js";
import type { FileFailure, FramedFinding } from "./report.js";
import type { Context, Suggestion } from "./rule.js";
import { isInOwnWords, onePerPlace } from "./selection.js";
import { findHoles, type FoundHole } from "./walk.js";

/** A finding, with what the baseline knows it by. */
export interface ScannedHole extends Entry {
  finding: FramedFinding;
  /** True for a kind of finding that the configuration has not turned on yet. */
  isNotice: boolean;
  suggestion?: Suggestion;
}

/** What the rules found in a file, before any baseline. It holds no compiler objects. */
export interface FileScan {
  holes: ScannedHole[];
  suppressionProblems: FramedFinding[];
  suppressed: number;
  marks: number;
  /** Empty unless a summary was asked for. */
  places: Place[];
}

/** A program, and the way to the same program against the original declarations. */
export interface Subject {
  program: ts.Program;
  originals: () => ts.Program;
  /** The text that the user wrote, which for a component is not that of its tree. */
  read: (file: string) => string | undefined;
}

export interface ScanSettings extends FileSettings {
  config: Config;
  reasonOf: ReasonOf;
  summary?: boolean;
}

/** Runs the rules on one file, for the command and for the ESLint plugin alike. */
export function scanFile(
  { program, originals, read }: Subject,
  source: ts.SourceFile,
  settings: ScanSettings,
  show: ShowPath,
): FileScan {
  const { rules, isNotice, excessThroughVariables, config } = settings;
  const file = writtenFileOf(source);
  const text = translationOf(source) ? (read(file) ?? "") : source.text;
  if (!translationOf(source)) assertParses(program, source, show);

  const checker = program.getTypeChecker();
  const original = lazy(() => lensOf(ts, originals()));
  const context: Context = {
    ts,
    checker,
    original,
    claims: lazy(() => claimPlacesIn(original(), source, checker)),
    reads: lazy(() =>
      readPlacesIn(original(), source, checker)
        .map((place) => ({ ...place, reason: settings.reasonOf(place) }))
        .filter((place) => !isAcceptedRead(place, place.reason, config)),
    ),
    read,
    compilerOptions: program.getCompilerOptions(),
    authorOf: authorsIn(ts, program),
    excessThroughVariables,
  };
  const scripts = isComponent(file) ? scriptsIn(file, text) : undefined;
  // Components, which are checked through their translation to TypeScript, count only from edition 3 on.
  const asTranslated = (hole: FoundHole): FoundHole => ({
    ...hole,
    since: hole.since === "4" ? "4" : "3",
    isHarmless: hole.isHarmless || !isInOwnWords(hole, text, scripts),
  });
  const found = findHoles(source, rules, context).map((hole) => (translationOf(source) ? asTranslated(hole) : hole));
  const { holes: unsuppressed, problems } = applySuppressions(source, found, rules);
  const isKnown = ({ node, entry }: FoundHole): boolean =>
    isMarked(ts, node) || (!!entry && (entry.isMarked || isKept(entry, config)));
  const real = unsuppressed.filter((hole) => !hole.isHarmless && !isKnown(hole));
  const suppressed = found.filter((hole) => !unsuppressed.includes(hole));
  const holes = onePerPlace(real, suppressed, ({ rule, since }) => isNotice(rule, since));

  const frame = (start: number, end: number, rule: FindingKind, message: string): FramedFinding => ({
    ...frameIn(text, writtenRange(source, start, end) ?? { start: 0, end: 1 }),
    file: show(file),
    rule,
    message,
  });
  const causeOf = ({ wrapper, source }: ValueEntry): string | undefined =>
    wrapper ? `${wrapper.name}, at ${show(wrapper.file)}:${lineOf(wrapper, context)}` : source && nameOfSource(source);
  const reported = (rule: FindingKind, places: () => Place[]): Place[] => {
    const starts = real.filter((hole) => hole.rule === rule).map(({ node }) => node.getStart());
    return starts.length > 0 ? places().filter(({ inTree: [start] }) => starts.includes(start)) : [];
  };
  return {
    holes: holes.map(({ rule, node, message, since, suggestion, entry }) => ({
      file: path.resolve(file),
      rule,
      ...fingerprintOf(node),
      finding: {
        ...frame(node.getStart(), node.end, rule, message),
        cause: rule === "any-escape" && entry ? causeOf(entry) : undefined,
      },
      isNotice: isNotice(rule, since),
      suggestion: translationOf(source) ? undefined : suggestion,
    })),
    suppressionProblems: problems.map(({ rule, range, message }) => frame(range.pos, range.end, rule, message)),
    suppressed: suppressed.length,
    marks: new Set(marksIn(ts, source).flatMap(({ start }) => writtenRange(source, start, start + 1)?.start ?? []))
      .size,
    places: settings.summary
      ? [
          ...reported("unchecked-claim", context.claims),
          ...reported("unchecked-read", context.reads),
          ...markPlacesIn(original(), source),
        ]
      : [],
  };
}

export function failureOf(file: string, error: unknown): FileFailure {
  if (isStackOverflow(error)) return { file, message: tooDeep(file).message };
  if (error instanceof UserError) return { file, message: error.message };
  const nextStep =
    'This is a bug in soundly-typed, and not in your code. To go on, turn the rules off for that file in "check.folders".';
  return { file, message: `${file} could not be checked: ${String(error).replace(/\.?$/, ".")} ${nextStep}` };
}

function frameIn(
  text: string,
  { start, end }: { start: number; end: number },
): Pick<FramedFinding, "line" | "column" | "lineText" | "width"> {
  const above = text.slice(0, start).split(/\r\n?|[\n\u2028\u2029]/);
  const character = above.at(-1)!.length;
  const lineText = /.*/.exec(text.slice(start - character))![0].trimEnd();
  return {
    line: above.length,
    column: character + 1,
    lineText,
    width: Math.min(end - start, lineText.length - character),
  };
}
