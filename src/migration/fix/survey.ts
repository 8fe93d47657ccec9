// Finds the places that `fix` is asked to work on.
import { isNamedWithin } from "../../../transforms/dotted-names.js";
import { memoize } from "../../base/collections.js";
import { isDeclarationFile, isInNodeModules, isWithin } from "../../base/paths.js";
import { isAcceptedRead, isKept, reasonsIn } from "../../places/accepted.js";
import type { Checkable } from "../../places/checks/checkable.js";
import { checkablesIn } from "../../places/checks/checkables.js";
import { doubtsIn } from "../../places/checks/doubts.js";
import { isLightModule, schemasIn } from "../../places/checks/own-schemas.js";
import { lensOf } from "../../places/lens.js";
import type { MarkPlace, Place } from "../../places/place.js";
import { markPlacesIn } from "../../places/places.js";
import { ShapeReader } from "../../places/shapes/reader.js";
import { isTemplateCode } from "../../program/frameworks/angular.js";
import { isComponent, scriptsIn } from "../../program/frameworks/scripts.js";
import type { Span } from "../../program/frameworks/translation.js";
import { isJavaScript } from "../../program/syntax.js";
import type { Tsconfig } from "../../program/tsconfig.js";
import { isOn } from "../../project/strict-checks.js";
import { isSuppressed } from "../../rules/adoption/suppressions.js";
import type { Comparison } from "../compare/comparison.js";
import type { Session } from "../session.js";
import type { Fix } from "./draft.js";
import { homeOf, packageOf } from "./homes.js";
import { installCommandOf, libraryOf } from "./libraries/choose.js";
import type { LibraryName } from "./libraries/library.js";

export interface Request {
  /** Absolute. Empty for the whole project. */
  paths: string[];
  source?: string;
  libraries: LibraryName[];
}

export interface Survey {
  fixes: Fix[];
  left: (Pick<Checkable, "place" | "marks"> & { reason: string })[];
  marks: MarkPlace[];
  /** The packages that have places, and no schema library. */
  lacking: Set<string>;
}

export function survey(session: Session, project: Comparison, { paths, source, libraries }: Request): Survey {
  const { programs, tsconfigs, workspace, isTest } = project.setting;
  const { ts } = programs;
  const { config } = session.standing;
  const found: Survey = { fixes: [], left: [], marks: [], lacking: new Set() };
  const reasonOf = reasonsIn(workspace.project.root);
  const isOwn = (file: string): boolean =>
    !isInNodeModules(file) && !isDeclarationFile(file) && !isTest(file) && workspace.isEditable(file);
  const isAsked = ({ entry }: Place): boolean =>
    source === undefined ||
    (!!entry.source && (entry.source.package === source || isNamedWithin(entry.source.declaration, source)));
  const done = new Set<string>();

  const surveyTsconfig = (tsconfig: Tsconfig, progress: number): void => {
    const files = [...programs.filesOf(tsconfig).keys()].filter(
      (file) =>
        !done.has(file) &&
        done.add(file) &&
        isOwn(file) &&
        (paths.length === 0 || paths.some((each) => isWithin(each, file))),
    );
    if (files.length === 0) return;
    const lens = lensOf(ts, project.before.programOf(tsconfig));
    const doubts = doubtsIn(lens, isOwn);
    const settingOf = memoize((folder: string) => {
      const library = libraryOf(folder, workspace.project, libraries);
      const shapes = new ShapeReader(
        lens,
        library && schemasIn(lens, library.name, (file) => isOwn(file) && packageOf(file) === folder),
        doubts,
      );
      const knowledge = {
        definitions: shapes.definitions,
        isLight: memoize((file: string) => isLightModule(lens, file, library!.name)),
      };
      return { planner: { ...lens, shapes }, knowledge, home: library && homeOf(project, tsconfig, folder, library) };
    });
    files.forEach((file, index) => {
      session.options.onProgress?.({
        stage: "analyse",
        done: progress + index / files.length,
        total: tsconfigs.length,
      });
      const { planner, knowledge, home } = settingOf(packageOf(file));
      const scripts = isComponent(file) ? scriptsIn(file, project.textOf(file)) : undefined;
      const holds = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;
      const isInScript = (span: Span): boolean => scripts?.some((script) => holds(script, span)) ?? true;
      const hasError = ({ uses }: Checkable): boolean =>
        project.newErrors({ files: new Set([file]) }).some((error) => uses.some((use) => holds(use, error)));
      const isWanted = (checkable: Checkable): boolean => {
        const { place, inferred, marks } = checkable;
        if (!isAsked(place) || isKept(place.entry, config)) return false;
        if (!inferred || place.form !== "read") return true;
        if (marks.length > 0) return inferred.isRead;
        return inferred.isStillAny
          ? !isAcceptedRead(place, reasonOf(place), config)
          : inferred.isRead && hasError(checkable);
      };
      for (const tree of project.treesOf(file)!.trees.filter(({ fileName }) => !isTemplateCode(fileName))) {
        found.marks.push(...markPlacesIn(lens, tree).filter(isAsked));
        const rewritten = (): typeof lens.checker => project.after.programOf(tsconfig).getTypeChecker();
        const wanted = checkablesIn(planner, tree, { rewritten, isInScript }).filter(
          (each) => isWanted(each) && !isSuppressed(project.textOf(file), each.place.start),
        );
        for (const checkable of new Map(
          wanted.map((each) => [`${each.place.form} ${each.place.start} ${each.place.end}`, each]),
        ).values()) {
          const { place, plan } = checkable;
          const reason =
            (isJavaScript(tree) && "Checks are written only in TypeScript. Check it by hand.") ||
            (!scripts &&
              !ts.isExternalModule(tree) &&
              "An import would turn this script into a module. Make it one, and run `fix` again.") ||
            (!isInScript(place) && "It is in a component's markup. Move it into the script, and run `fix` again.") ||
            (!isOn("strictNullChecks", tsconfig.options) &&
              "Without strictNullChecks a type does not say what may be null. Turn it on, and run `fix` again.") ||
            (typeof plan === "string" && plan) ||
            (!home &&
              `Its package has no schema library. Run \`${installCommandOf(workspace.project, libraries[0]!)}\` in ${session.show(packageOf(file)) || "."}.`);
          if (!home) found.lacking.add(packageOf(file));
          if (reason) found.left.push({ ...checkable, reason });
          else found.fixes.push({ ...checkable, plan: plan as Fix["plan"], home: home!, knowledge });
        }
      }
    });
  };
  tsconfigs.forEach(surveyTsconfig);
  return found;
}
