// Compiles a draft, and gives up the checks that keep it from compiling.
import path from "node:path";
import { isInNodeModules } from "../../base/paths.js";
import type { Span } from "../../program/frameworks/translation.js";
import type { Comparison } from "../compare/comparison.js";
import type { Failure } from "../compare/compilation.js";
import type { Declarations } from "../compare/declarations.js";
import { draftOf, type Draft, type Fix, type Written } from "./draft.js";

/** A composite project lists only the files that are on disk. */
const NOT_LISTED = 6307;

/** Each round gives up at least one check, so the rounds end. */
export function settle(
  project: Comparison<Declarations>,
  all: Fix[],
  warns: boolean,
  onRound: () => void,
): { draft: Draft; givenUp: Map<Fix, string> } {
  const givenUp = new Map<Fix, string>();
  for (;;) {
    onRound();
    const draft = draftOf(
      project,
      all.filter((fix) => !givenUp.has(fix)),
      warns,
    );
    const blamed = draft.refused.size > 0 ? draft.refused : blame(project, draft);
    if (blamed.size === 0) return { draft, givenUp };
    for (const [fix, reason] of blamed) givenUp.set(fix, reason);
  }
}

function blame(project: Comparison<Declarations>, draft: Draft): Map<Fix, string> {
  const { comparison, checks, imports } = draft;
  const inBase = (error: Failure): Failure => checks.inBase(imports.inBase(error));
  const isGenerated = ({ file }: Failure): boolean => comparison.edited.has(file) && !checks.files.has(file);
  const ownerOf = (error: Failure): Written[] => {
    const { file, start, end } = inBase(error);
    const holds = (span: Span): boolean => span.file === file && span.start <= end && start <= span.end;
    return checks.changes.filter(({ fix }) => holds(fix.place) || fix.uses.some(holds));
  };
  // A check for an error of the rewrite must also settle that error.
  const isAdded = (error: Failure): boolean =>
    error.code === NOT_LISTED
      ? false
      : isGenerated(error) ||
        !project.has("after", inBase(error)) ||
        (!project.has("before", inBase(error)) && ownerOf(error).some(({ fix }) => settles(fix, inBase(error))));
  const files = new Set(comparison.edited.keys());
  const near = comparison.collect("after", { files }, isAdded);
  // A check of a written type leaves every type as it was, so no other file can tell.
  const errors =
    near.length > 0 || !checks.changes.some(({ fix }) => fix.inferred)
      ? near
      : comparison.collect(
          "after",
          { since: project },
          (error) => !files.has(error.file) && !isInNodeModules(error.file) && isAdded(error),
        );

  return new Map(
    errors.toReversed().flatMap((error) => {
      const text = comparison.textOf(error.file);
      const lineStart = text.lastIndexOf("\n", error.start) + 1;
      const [, constant = ""] = /^[^]*\b(?:const|function) ([\w$]+)/.exec(text.slice(0, error.end + 1)) ?? [];
      const words = text.slice(lineStart).startsWith("import")
        ? /.*/.exec(text.slice(lineStart))![0].split(/[^\w$]+/)
        : [constant];
      const inFile = checks.changes.filter(({ file }) => file === error.file);
      const owners = isGenerated(error) ? [] : ownerOf(error);
      const inferred = checks.changes.filter(({ fix }) => fix.inferred);
      const culprits = [
        owners.filter(({ fix }) => fix.inferred),
        owners,
        (isGenerated(error) ? checks.changes : inFile).filter(({ needs }) => words.some((word) => needs.has(word))),
        nearest(
          inFile.filter(({ fix }) => fix.inferred),
          inBase(error),
        ),
        nearest(inFile, inBase(error)),
        inferred.filter(({ file }) => text.includes(path.parse(file).name)),
        inferred,
        checks.changes,
      ].find(({ length }) => length > 0);
      return (culprits ?? []).map(({ fix }): [Fix, string] => [fix, reasonOf(fix, error)]);
    }),
  );
}

/** Whether an error lies on one of a value's own uses, and not just in the same statement. */
function settles({ reached }: Fix, { file, start, end }: Span): boolean {
  return reached.some((span) => span.file === file && span.start === start && span.end === end);
}

function nearest(candidates: Written[], { start }: Span): Written[] {
  const distanceOf = ({ fix }: Written): number => Math.abs(fix.place.start - start);
  return candidates.toSorted((a, b) => distanceOf(a) - distanceOf(b)).slice(0, 1);
}

function reasonOf({ inferred }: Fix, { message }: Failure): string {
  const complaint = message.split("\n")[0]!.replace(/^(.{160}).+/, "$1…");
  return inferred
    ? `The code needs more of it than a check can safely ask for: ${complaint} Write its type, and run \`fix\` again.`
    : `With a check the code would not compile: ${complaint} Check it by hand.`;
}
