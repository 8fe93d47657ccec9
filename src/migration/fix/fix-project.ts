import path from "node:path";
import { UserError } from "../../base/errors.js";
import { compareText, realPath } from "../../base/paths.js";
import type { Checkable } from "../../places/checks/checkable.js";
import type { MarkPlace } from "../../places/place.js";
import type { Span } from "../../program/frameworks/translation.js";
import type { Comparison } from "../compare/comparison.js";
import type { Failure } from "../compare/compilation.js";
import { planDeclarations, type Declarations } from "../compare/declarations.js";
import { marksOf, revisionWithout } from "../marks/existing.js";
import { staleAmong } from "../marks/stale.js";
import type { Proposal } from "../pipeline/prepare.js";
import type { FixDetails, FixedPlace, FixOptions } from "../results.js";
import type { Session } from "../session.js";
import type { Draft, Fix } from "./draft.js";
import { onlyWarns } from "./helpers.js";
import { installCommandOf, LIBRARY_NAMES } from "./libraries/choose.js";
import { survey, type Request } from "./survey.js";
import { settle } from "./verify.js";

const UNTYPED_MARK =
  "Neither a type nor a use in this file says what it should be. Write its type, and run `fix` again.";
const OWN_MARK =
  "It marks a callback, or a value whose source is not known. Check the value where it is used, or give it its real type.";

/** Chooses the checks that compile, and says why each other place is left. It writes nothing. */
export async function proposeChecks(session: Session, options: FixOptions): Promise<Proposal<FixDetails>> {
  const request = requestOf(options);
  const project = session.compare(await planDeclarations(session.standing, options));
  const { report } = session.contentsOf(project);
  const { fixes, left, marks, lacking } = survey(session, project, request);
  if (fixes.length === 0 && lacking.size > 0) {
    const folder = session.show([...lacking][0]!).replace(/^\.$/, "");
    const [names, command] = [
      options.with ?? "Zod or Valibot",
      installCommandOf(session.sources.workspace.project, request.libraries[0]!),
    ];
    throw new UserError(
      `${folder || "This package"} does not depend on ${names}, which the checks are written in, so nothing was changed.`,
      `Run \`${command}\`${folder ? " there" : ""}, and then \`soundly-typed fix\` again.`,
    );
  }
  const warns = modeOf(session, project, fixes, options.warn === true);
  for (const { home } of fixes)
    for (const file of [home.helpers, home.schemas]) project.setting.programs.add(home.tsconfig, file);

  let round = 0;
  const { draft, givenUp } = settle(project, fixes, warns, () =>
    options.onProgress?.({ stage: "propose", done: round, total: ++round }),
  );
  const fixed = fixes.filter((fix) => !givenUp.has(fix));
  const { revised, remaining } = withoutNeedlessMarks(draft, fixed);
  const unfixed = [...left, ...[...givenUp].map(([fix, reason]) => ({ ...fix, reason }))];
  const isListed = (mark: Span): boolean => unfixed.some((each) => each.marks.some((one) => isSame(one, mark)));
  const isOpen = (mark: MarkPlace): boolean =>
    !isListed(mark) &&
    remaining.some((one) => one.file === mark.file && mark.start <= one.start && one.start <= mark.end);
  const markReasons = marks
    .filter(isOpen)
    .map((place) => ({ place, marks: [], reason: place.isOutside ? UNTYPED_MARK : OWN_MARK }));

  const shown = ({ place, marks }: Pick<Checkable, "place" | "marks">): FixedPlace => ({
    ...session.placeAt(place.file, project.textOf(place.file), place.start),
    form: marks.length > 0 ? "mark" : place.form,
    source: place.entry.source,
  });
  const byPlace = (a: { place: Span }, b: { place: Span }): number =>
    compareText(a.place.file, b.place.file) || a.place.start - b.place.start;
  return {
    project,
    revised,
    changesBehaviour: true,
    failing: fixed.length > 0 ? [] : undefined,
    others: [],
    report,
    detailsOf: (isWritten) => ({
      fixed: fixed
        .toSorted(byPlace)
        .filter(({ place }) => isWritten(place.file))
        .map(shown),
      left: [...unfixed, ...markReasons].sort(byPlace).map((each) => ({ ...shown(each), reason: each.reason })),
      helpers: [...new Set(fixed.map(({ home }) => home.helpers))].map((file) => ({
        file: session.show(file),
        onBadData: onlyWarns(revised.textOf(file)) ? "warn" : "throw",
      })),
    }),
  };
}

function requestOf({ cwd = ".", paths = [], source, with: library }: FixOptions): Request {
  if (library !== undefined && !LIBRARY_NAMES.includes(library))
    throw new UserError(
      `"${library}" is no schema library that checks can be written in.`,
      `Choose ${LIBRARY_NAMES.join(" or ")}.`,
    );
  const real = paths.map((each) => {
    const found = realPath(path.resolve(cwd, each));
    if (found === undefined)
      throw new UserError(`${each} does not exist.`, "Name a source file or a folder of the project.");
    return found;
  });
  return { paths: real, source, libraries: library ? [library] : LIBRARY_NAMES };
}

/** A helper that is there decides what happens to bad data, and `--warn` must not be answered with checks that throw. */
function modeOf(session: Session, project: Comparison, fixes: Fix[], warns: boolean): boolean {
  const throwing = fixes
    .map(({ home }) => home.helpers)
    .find((file) => project.textOf(file) && !onlyWarns(project.textOf(file)));
  if (warns && throwing)
    throw new UserError(
      `The checks in ${session.show(throwing)} throw, and new ones would too, so nothing was changed.`,
      "Replace its `throw error` with `console.warn(error)`, or leave out --warn.",
    );
  return warns;
}

/** A mark further up, as in `get<Unchecked>(url)`, can go once all that it gives is checked. */
function withoutNeedlessMarks(
  { comparison, checks, imports }: Draft,
  fixed: Fix[],
): { revised: Comparison<Declarations>; remaining: Span[] } {
  const inBase = ({ file, start }: Pick<Span, "file" | "start">): Span =>
    checks.inBase(imports.inBase({ file, start, end: start + 1 } as Failure));
  const served = fixed.flatMap(({ marks }) => marks);
  const marks = marksOf(comparison);
  const isServed = (mark: Span): boolean =>
    served.some(({ file, start, end }) => file === mark.file && start <= mark.start && mark.start <= end);
  const stale = staleAmong(
    marks.filter((mark) => !mark.isHandWritten && isServed(inBase(mark))),
    comparison,
  );
  return {
    revised: revisionWithout(comparison, stale).comparison,
    remaining: marks.filter((mark) => !stale.includes(mark)).map(inBase),
  };
}

function isSame(one: Span, other: Span): boolean {
  return one.file === other.file && one.start === other.start && one.end === other.end;
}
