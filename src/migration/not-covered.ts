// The files that a run could not check, and why.
import path from "node:path";
import { ts as bundled } from "ts-morph";
import { groupBy } from "../base/collections.js";
import { isInNodeModules, isWithin, joinPath } from "../base/paths.js";
import type { Warning } from "../base/warning.js";
import { FRAMEWORKS, type Framework } from "../program/frameworks/catalogue.js";
import { isComponent } from "../program/frameworks/scripts.js";
import type { Tsconfig } from "../program/tsconfig.js";
import { sourcesOutside, type NotCovered } from "../project/tsconfigs.js";
import type { Setting } from "./compare/comparison.js";

const TEMPLATE = /@Component\(\s*\{[^]*?\btemplate(?:Url\s*:\s*["'`]([^"'`]+)|\s*:)/g;

type Sources = Omit<Setting, "declarations">;

export function uncheckedSources({ programs, tsconfigs, workspace }: Sources): string[] {
  return sourcesOutside(tsconfigs, workspace, (file) =>
    tsconfigs.some((each) => programs.filesOf(each).has(programs.nameOf(file))),
  );
}

/** The files of a tsconfig that a framework's checker reads and `tsc` does not. An inline template goes by its component's file. */
export function filesFor({ extension }: Framework, tsconfig: Tsconfig, { programs }: Sources): string[] {
  if (extension) return tsconfig.fileNames.filter((file) => file.endsWith(extension));
  const sources = [...programs.filesOf(tsconfig).keys()].filter(
    (file) => file.endsWith(".ts") && !isInNodeModules(file),
  );
  return sources.flatMap((source) =>
    [...(programs.onDisk(source) ?? "").matchAll(TEMPLATE)].map(([, url]) =>
      url === undefined ? source : joinPath(path.dirname(source), url),
    ),
  );
}

/**
 * The paths are absolute.
 * @param coversWorkspace False when the user chose a tsconfig, and so left the other sources out on purpose.
 */
export function findNotCovered(sources: Sources, coversWorkspace: boolean): NotCovered[] {
  const { programs, tsconfigs } = sources;
  const isBelowTsconfig = (file: string): boolean => tsconfigs.some((each) => isWithin(path.dirname(each.path), file));
  const unchecked = uncheckedSources(sources).filter(
    (file) => coversWorkspace || (isComponent(file) && isBelowTsconfig(file)),
  );
  const hasFailed = ({ name }: Framework): boolean =>
    tsconfigs.some((each) =>
      programs.projectOf(each).supports.some((one) => one.framework.name === name && one.failure),
    );
  const entries = FRAMEWORKS.flatMap((framework) =>
    tsconfigs.flatMap((tsconfig) => {
      const support = programs.projectOf(tsconfig).supports.find((each) => each.framework.name === framework.name);
      if (support && !support.failure) return [];
      const { kind, checker, extension, package: name } = framework;
      const advice = support
        ? `The translator of \`${checker}\` failed: ${support.failure}. Run \`${checker}\`, and mark its new errors by hand.`
        : `Install ${name} to have them checked${coversWorkspace || !extension ? "" : ", or leave out -p"}.`;
      // Where another tsconfig has the translator's failure to report, nothing needs installing.
      if (!support && hasFailed(framework)) return [];
      const files =
        extension && !support
          ? unchecked.filter((file) => file.endsWith(extension))
          : filesFor(framework, tsconfig, sources);
      return files.map((file) => ({ kind, advice, file }));
    }),
  );
  const advice = "No tsconfig is in their folder or above it. Add one to have them checked.";
  const plain = unchecked.filter((file) => !isComponent(file)).map((file) => ({ kind: "source", advice, file }));
  return [...groupBy([...entries, ...plain], (entry) => entry.kind + entry.advice).values()].map((group) => ({
    kind: group[0]!.kind,
    advice: group[0]!.advice,
    files: [...new Set(group.map(({ file }) => file))],
  }));
}

/** Whether a file that was not checked may use a source, and so need a mark in it. */
export function mayBeRead(source: string, notCovered: NotCovered[], { programs }: Sources): boolean {
  const { name, dir } = path.parse(source);
  const specifier = `/${name === "index" ? path.basename(dir) : name}`;
  const isReader = (file: string): boolean =>
    file === source ||
    (file.endsWith(".html") ? path.dirname(file) === dir : !!programs.onDisk(file)?.includes(specifier));
  return notCovered.some(({ files }) => files.some(isReader));
}

/** Says so when the bundled compiler takes the place of the project's, and when its library does too. */
export function standInWarnings({ programs, tsconfigs }: Sources): Warning[] {
  if (programs.ts !== bundled) return [];
  const checked = `so the bundled TypeScript ${bundled.version} checked the project`;
  const version = tsconfigs.find(({ compiler }) => compiler?.libFolder)?.compiler?.version;
  const message = version
    ? `TypeScript ${version} has no API that soundly-typed can use, ${checked}. Your tsc may differ a little.`
    : `No installed TypeScript was found, ${checked}. Its standard library is not rewritten, so errors such as those from JSON.parse are missing. Install typescript.`;
  return [{ code: "bundled-compiler", message }];
}
