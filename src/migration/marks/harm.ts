// What marks must not do, and which mark to give up when they do it.
import { isInNodeModules } from "../../base/paths.js";
import { isComponent, scriptsIn } from "../../program/frameworks/scripts.js";
import type { Span } from "../../program/frameworks/translation.js";
import type { Comparison } from "../compare/comparison.js";
import { isSameError, type Failure } from "../compare/compilation.js";
import type { Declarations } from "../compare/declarations.js";
import { emitsAlike } from "../compare/emit.js";
import type { Revision } from "../compare/revision.js";
import { revisionWith, type Mark } from "./forms.js";
import { loosenedIn } from "./loosening.js";
import { publishedMentionsIn } from "./published.js";

/** The marks that change the emitted JavaScript, loosen a type, get published, hide an error, or fail with the original declarations. */
export function harmfulMarks(revision: Revision<Mark>): Mark[] {
  const inFiles = [...revision.files].flatMap((file) => {
    const emitting = changingEmit(revision, file);
    if (emitting.length > 0) return emitting;
    return [
      ...loosenedIn(revision, file).flatMap((span) => likeliestCulprit(revision.changes, span)),
      ...published(revision, file),
    ];
  });
  if (inFiles.length > 0 || revision.changes.length === 0) return inFiles;
  const added = revision.addedErrors("before", revision.files).map((error) => revision.inBase(error));
  return [...added, ...hiddenErrors(revision)].flatMap((error) => likeliestCulprit(revision.changes, error));
}

/** The marks behind errors in other files, under the original declarations. */
export function marksFailingElsewhere(revision: Revision<Mark>): Mark[] {
  if (revision.changes.length === 0) return [];
  return revision.addedErrors("before").flatMap((error) => likeliestCulprit(revision.changes, revision.inBase(error)));
}

/** The nearest mark, and of several around one place the smallest. */
export function likeliestCulprit(marks: Mark[], place: Span): Mark[] {
  const inFile = marks.filter(({ file }) => file === place.file);
  const distanceOf = ({ start, end }: Mark): number => Math.max(0, place.start - end, start - place.end);
  const misfitOf = ({ start, end }: Mark): number => Math.abs(start - place.start) + Math.abs(end - place.end);
  const [nearest] = inFile.toSorted((a, b) => distanceOf(a) - distanceOf(b) || misfitOf(a) - misfitOf(b));
  return nearest ? [nearest] : marks;
}

/** Markup has shorthands, such as Svelte's `{value}` for `value={value}`, where a mark would not parse or would mean something else. */
export function fitsMarkup(project: Comparison<Declarations>, mark: Mark): boolean {
  const blocks = isComponent(mark.file) ? scriptsIn(mark.file, project.textOf(mark.file)) : undefined;
  const isInScript = blocks?.some(({ start, end }) => start <= mark.start && mark.end <= end) ?? true;
  return isInScript || !changesEmit(project, mark);
}

function published(revision: Revision<Mark>, file: string): Mark[] {
  const offsets = publishedMentionsIn(revision.comparison, file);
  if (offsets.length === 0 || offsets.length <= publishedMentionsIn(revision.base, file).length) return [];
  const authors = offsets.flatMap((end) => revision.authorOf({ file, start: end - 1, end }) ?? []);
  return authors.length > 0 ? authors : revision.changes.filter((mark) => mark.file === file);
}

function hiddenErrors(revision: Revision<Mark>): Failure[] {
  const { base, comparison } = revision;
  const failing = base.collect("after", {}).map(({ file }) => file);
  const files = new Set(failing.filter((file) => !isInNodeModules(file)));
  const isStillThere = (error: Failure): boolean =>
    comparison.before.errorsIn(error.tsconfig, error.file).some((other) => isSameError(error, revision.inBase(other)));
  return base.collect("before", { files }, (error) => !isStillThere(error));
}

function changingEmit({ base, comparison, changes }: Revision<Mark>, file: string): Mark[] {
  if (emitsAlike(base, comparison, file)) return [];
  const marks = changes.filter((mark) => mark.file === file);
  const guilty = marks.filter((mark) => changesEmit(base, mark));
  return guilty.length > 0 ? guilty : marks;
}

function changesEmit(project: Comparison<Declarations>, mark: Mark): boolean {
  return !emitsAlike(project, revisionWith(project, [mark]).comparison, mark.file);
}
