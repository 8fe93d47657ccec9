// Chooses the tsconfigs that together cover a workspace.
import fs from "node:fs";
import path from "node:path";
import { groupBy } from "../base/collections.js";
import { UserError } from "../base/errors.js";
import { ancestorsOf, isDeclarationFile, isWithin } from "../base/paths.js";
import { installedFrameworks } from "../program/frameworks/catalogue.js";
import { isComponent } from "../program/frameworks/scripts.js";
import {
  withoutLayout,
  chosenTsconfig,
  readTsconfigs,
  withSources,
  type ShowPath,
  type Tsconfig,
} from "../program/tsconfig.js";
import { strictChecksOf } from "./strict-checks.js";
import type { Workspace } from "./workspace.js";

/** Files that the result does not vouch for. */
export interface NotCovered {
  kind: string;
  files: string[];
  /** Why not, and what to do. */
  advice: string;
}

export interface Choice {
  /** Each has sources of its own. A referenced one comes before those that reference it. */
  tsconfigs: Tsconfig[];
  /** Those that `tsc -b` would check from here. A fault in one of these ends the run, and one in the others is named. */
  required: Set<string>;
  notCovered: NotCovered[];
}

/** The tsconfig that `-p` names, or else the nearest one, with all that it references. */
export function namedTsconfigs(cwd: string, project: string | undefined, show: ShowPath): Choice {
  const tsconfigs = withSources(readTsconfigs(chosenTsconfig(cwd, project), show), show);
  return { tsconfigs, required: new Set(tsconfigs.map((each) => each.path)), notCovered: [] };
}

export function workspaceTsconfigs(cwd: string, workspace: Workspace, show: ShowPath): Choice {
  const nearest = chosenTsconfig(cwd, undefined);
  const found = workspace.tsconfigs;
  const isNearestUsed = found.length === 0 || (fs.existsSync(nearest) && isWithin(workspace.project.root, nearest));
  const { tsconfigs, required } = isNearestUsed
    ? namedTsconfigs(cwd, undefined, show)
    : { tsconfigs: [], required: new Set<string>() };

  const byPath = new Map(tsconfigs.map((tsconfig) => [tsconfig.path, tsconfig]));
  const notCovered: NotCovered[] = [];
  for (const file of found.filter((each) => !byPath.has(each))) {
    try {
      for (const tsconfig of withSources(readTsconfigs(file, show), show))
        if (!byPath.has(tsconfig.path) && isChecked(tsconfig)) byPath.set(tsconfig.path, tsconfig);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      // A base that only holds options has nothing to cover.
      if (!error.message.includes("No inputs were found"))
        notCovered.push({ kind: "tsconfig", files: [show(file)], advice: error.message });
    }
  }
  const distinct = withoutRepeats([...byPath.values()], new Set(workspace.sources));
  return { tsconfigs: joinAlike(distinct, required), required, notCovered };
}

function isChecked({ path: file, options }: Tsconfig): boolean {
  return !path.basename(file).startsWith("jsconfig") || options.checkJs === true;
}

/**
 * A `tsconfig.build.json` repeats its neighbour's sources, and a base with no `include` takes in those of every package
 * below it, with options that nobody checks them with. So each source goes to one tsconfig: the deepest, and within a
 * folder first `tsconfig.json`, then others with `files` or `include`, and last those with neither, which are usually
 * only there to be extended. A stricter tsconfig that lists the source checks it too, since an editor's lax
 * `tsconfig.json` may list all that the build's `tsconfig.app.json` does.
 */
function withoutRepeats(tsconfigs: Tsconfig[], ownSources: Set<string>): Tsconfig[] {
  const folderOf = (tsconfig: Tsconfig): string => path.dirname(tsconfig.path);
  const rankOf = ({ path: file, listsSources }: Tsconfig): number =>
    (listsSources ? 0 : 2) + (path.basename(file) === "tsconfig.json" ? 0 : 1);
  const byClaim = tsconfigs.toSorted(
    (a, b) =>
      folderOf(b).length - folderOf(a).length || rankOf(a) - rankOf(b) || b.fileNames.length - a.fileNames.length,
  );
  const claims = new Map<string, string[][]>();
  const kept = new Map<Tsconfig, Tsconfig>();
  for (const tsconfig of byClaim) {
    const checks = strictChecksOf(tsconfig);
    const holds = (claim: string[]): boolean => !tsconfig.listsSources || checks.every((one) => claim.includes(one));
    const unclaimed = tsconfig.fileNames.filter((file) => !claims.get(file)?.some(holds));
    if (unclaimed.length === 0) continue;
    for (const file of unclaimed) claims.set(file, [...(claims.get(file) ?? []), checks]);
    const isBase = !tsconfig.listsSources && unclaimed.length < tsconfig.fileNames.length;
    kept.set(
      tsconfig,
      isBase
        ? forStrays(
            tsconfig,
            unclaimed.filter((file) => ownSources.has(file)),
          )
        : tsconfig,
    );
  }
  return tsconfigs.flatMap((tsconfig) => kept.get(tsconfig) ?? []);
}

/**
 * One package can hold a hundred libraries, each with a tsconfig, which import each other's sources. Apart, each would
 * load the same declarations and check those sources again. So those with the same settings share a program.
 */
function joinAlike(tsconfigs: Tsconfig[], required: Set<string>): Tsconfig[] {
  const settingsOf = (tsconfig: Tsconfig): string => {
    const { path: file, options, frameworkOptions, fileNames, references, strays } = tsconfig;
    if (references.length > 0 || strays) return file;
    const home = ancestorsOf(path.dirname(file)).find((folder) => fs.existsSync(`${folder}/package.json`));
    const ambient = fileNames.filter(isDeclarationFile);
    return JSON.stringify([{ ...options, configFilePath: home }, frameworkOptions, ambient, required.has(file)]);
  };
  return [...groupBy(tsconfigs, settingsOf).values()].map((members) =>
    members.length === 1
      ? members[0]!
      : { ...members[0]!, members, fileNames: [...new Set(members.flatMap(({ fileNames }) => fileNames))] },
  );
}

/** The tsconfigs on disk that one stands for. */
export function tsconfigsBehind(tsconfig: Tsconfig): Tsconfig[] {
  return tsconfig.members ?? [tsconfig];
}

/** TypeScript and components, which a project's build is likely to check. JavaScript is checked only where a tsconfig asks. */
export function sourcesOutside(
  tsconfigs: Tsconfig[],
  workspace: Workspace,
  isChecked: (file: string) => boolean,
): string[] {
  const isOutput = (file: string): boolean =>
    tsconfigs.some(({ options: { outDir } }) => outDir && isWithin(outDir, file));
  return workspace.sources.filter((file) => !/\.[cm]?jsx?$/.test(file) && !isOutput(file) && !isChecked(file));
}

/** Tests that ts-node runs, and scripts, are often in no tsconfig. They are checked with the options of the nearest. */
export function tsconfigsForStrays(strays: string[], tsconfigs: Tsconfig[]): Tsconfig[] {
  return [...groupBy(strays, (file) => nearestOf(file, tsconfigs))].flatMap(([nearest, files]) => {
    const canBeRead = (file: string): boolean =>
      !isComponent(file) ||
      installedFrameworks(nearest!.path).some(({ extension }) => extension && file.endsWith(extension));
    return nearest && files.some(canBeRead) ? forStrays(nearest, files) : [];
  });
}

/** A tsconfig's options and ambient declarations, for other sources than its own. */
function forStrays(tsconfig: Tsconfig, strays: string[]): Tsconfig {
  const fileNames = [...new Set([...tsconfig.fileNames.filter(isDeclarationFile), ...strays])];
  return { ...tsconfig, options: withoutLayout(tsconfig.options), fileNames, strays: new Set(strays) };
}

/** The tsconfig in the nearest folder above a file. */
function nearestOf(file: string, tsconfigs: Tsconfig[]): Tsconfig | undefined {
  const depthOf = (tsconfig: Tsconfig): number =>
    Math.max(
      ...tsconfigsBehind(tsconfig)
        .map((each) => path.dirname(each.path))
        .map((folder) => (isWithin(folder, file) ? folder.length : 0)),
    );
  return tsconfigs
    .filter((tsconfig) => depthOf(tsconfig) > 0)
    .toSorted((a, b) => depthOf(b) - depthOf(a) || b.fileNames.length - a.fileNames.length)[0];
}
