// What marks must not do, and which mark to give up when they do it.
import { isInNodeModules } from "../../base/paths.js";
import { splice } from "../../base/text/splice.js";
import { isSameError, type Failure } from "../compare/compilation.js";
import type { Revision } from "../compare/revision.js";
import { emitOf } from "./emit.js";
import type { Mark } from "./forms.js";

/** The marks that change the emitted JavaScript, hide an error that was there, or break the original declarations' build. */
export function harmfulMarks(revision: Revision<Mark>): Mark[] {
  if (revision.changes.length === 0) return [];
  const emitting = [...revision.files].flatMap((file) => changingEmit(revision, file));
  if (emitting.length > 0) return emitting;
  const added = revision.addedErrors("before").map((error) => revision.inBase(error));
  return [...added, ...hiddenErrors(revision)].flatMap((error) => likeliestCulprit(revision.changes, error));
}

/** A mark that loosens a type is far likelier to be at fault than one that gives it back, and a near one than a far one. */
export function likeliestCulprit(marks: Mark[], error: Failure): Mark[] {
  const inFile = marks.filter(({ file }) => file === error.file);
  const distanceOf = ({ start, end }: Mark): number => Math.max(0, error.start - end, start - error.end);
  const [nearest] = inFile.toSorted((a, b) => Number(a.isExact) - Number(b.isExact) || distanceOf(a) - distanceOf(b));
  if (nearest) return [nearest];
  const blunt = marks.filter(({ isExact }) => !isExact);
  return blunt.length > 0 ? blunt : marks;
}

function hiddenErrors(revision: Revision<Mark>): Failure[] {
  const { base, comparison } = revision;
  const failing = base.collect("after", {}).map(({ file }) => file);
  const files = new Set([...revision.files, ...failing.filter((file) => !isInNodeModules(file))]);
  const isStillThere = (error: Failure): boolean =>
    comparison.before.errorsIn(error.tsconfig, error.file).some((other) => isSameError(error, revision.inBase(other)));
  return base.collect("before", { files }, (error) => !isStillThere(error));
}

function changingEmit({ base, comparison, changes }: Revision<Mark>, file: string): Mark[] {
  const { programs, tsconfigs } = base.setting;
  const { options } = tsconfigs.find(({ fileNames }) => fileNames.includes(file)) ?? tsconfigs.at(-1)!;
  const original = base.textOf(file);
  const expected = emitOf(programs.ts, file, original, options);
  const isChangedBy = (text: string): boolean => emitOf(programs.ts, file, text, options) !== expected;
  if (!isChangedBy(comparison.textOf(file))) return [];
  const marks = changes.filter((mark) => mark.file === file);
  const guilty = marks.filter(({ patches }) => isChangedBy(splice(original, patches).text));
  return guilty.length > 0 ? guilty : marks;
}
