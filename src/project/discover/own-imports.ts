// Which of the project's own files an import leads to. Where several could be meant, it gives them all.
import { posix } from "node:path";
import { createPathsMatcher } from "get-tsconfig";
import { addTo, groupBy, lazy, memoize } from "../../base/collections.js";
import { ancestorsOf, isDeclarationFile, joinPath } from "../../base/paths.js";
import type { Import } from "../../base/text/imports.js";
import { splitSpecifier } from "../../engine/graph/package-lookup.js";
import { isRelative } from "../../engine/graph/relative.js";
import type { ParsedTsconfig } from "../../program/tsconfig-json.js";
import { ImportResolver, stemOf } from "./import-resolver.js";
import type { OwnFile } from "./own-files.js";

const EVERY_WAY = { conditionSets: [], suffixes: [], ignoresExports: false };

/**
 * @param targets The only files that are of interest.
 * @param linked The names under which the workspace's own packages are installed.
 */
export function ownImports(
  targets: OwnFile[],
  tsconfigs: ParsedTsconfig[],
  linked: Set<string>,
): (importer: OwnFile) => OwnFile[] {
  const byStem = new Map<string, OwnFile[]>();
  for (const file of targets) {
    const stem = stemOf(file.path);
    for (const name of stem.endsWith("/index") ? [stem, posix.dirname(stem)] : [stem]) addTo(byStem, name, file);
  }
  const lastNames = new Set([...byStem.keys()].map((stem) => posix.basename(stem)));
  const at = (location: string): OwnFile[] => byStem.get(stemOf(location)) ?? byStem.get(location) ?? [];

  const inPackages = lazy(() => {
    const declarations = targets.map(({ path }) => path).filter(isDeclarationFile);
    return new ImportResolver(new Set(declarations), EVERY_WAY, []);
  });
  const byFolder = groupBy(tsconfigs, ({ path }) => posix.dirname(path));
  const aliasesOf = memoize((home: string | undefined) => {
    const own = byFolder.get(home ?? "") ?? [];
    const referenced = tsconfigs.filter(({ path }) => own.some(({ references }) => references.includes(path)));
    const matchers = [...new Set([...own, ...referenced])].flatMap((each) => pathsMatcherOf(each) ?? []);
    return memoize((specifier: string) => matchers.flatMap((targetsOf) => targetsOf(specifier)).flatMap(at));
  });
  const aliasesIn = memoize((folder: string) => aliasesOf(ancestorsOf(folder).find((above) => byFolder.has(above))));

  const follow = (folder: string, [kind, specifier]: Import): OwnFile[] => {
    if (kind === "path" || isRelative(specifier)) {
      // Most imports lead to no target, and their last name shows it without the cost of a path.
      const last = stemOf(specifier.slice(specifier.lastIndexOf("/") + 1));
      return lastNames.has(last) || /^\.*$/.test(last) ? at(joinPath(folder, specifier).replace(/\/$/, "")) : [];
    }
    const isOwnPackage = specifier.startsWith("#") || linked.has(splitSpecifier(specifier)[0]);
    return [
      ...aliasesIn(folder)(specifier),
      ...(isOwnPackage ? inPackages().module(folder, specifier).flatMap(at) : []),
    ];
  };
  return memoize(({ path, imports }: OwnFile) => {
    const folder = posix.dirname(path);
    return targets.length > 0 ? imports.flatMap((one) => follow(folder, one)) : [];
  });
}

function pathsMatcherOf({ path, config }: ParsedTsconfig): ((specifier: string) => string[]) | null | undefined {
  try {
    return config && createPathsMatcher({ path, config });
  } catch {
    // A pattern that the compiler refuses too.
    return undefined;
  }
}
