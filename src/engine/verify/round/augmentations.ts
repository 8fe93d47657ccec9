import { flatMap, groupBy } from "../../../base/collections.js";
import type { Key, Scope, Statement, VerifyTask } from "../../model/stage-results.js";
import type { Round, Suspects } from "./round.js";

/**
 * A unit is checked with every `declare module` block that it can see, but a project loads only those that it imports,
 * and one of the others can hide an error:
 *
 *     adapter-a.d.ts:  declare module "lib" { interface Registry { a: A } }
 *     adapter-b.d.ts:  declare module "lib" { interface Registry { b: NotInstalled } }  // so each entry's union is `any`
 *
 * This lists what to check again: each such file without the others, and the unit without the files that import
 * something missing.
 */
export function withFewerAugmentations(task: VerifyTask, round: Round): Suspects[] {
  const { scope } = task;
  const { workspace } = round;
  const augmenters = workspace.augmentersOf([scope]);
  if (augmenters.length < 2) return [];

  const keysIn = (path: string): Key[] => flatMap(round.statementsAt(path), ({ keys }) => keys);
  const extendedBy = (paths: string[]): Set<Key> =>
    new Set(paths.flatMap(keysIn).filter((key) => round.reach.isDeclaredTwice(key)));
  const exposedAmong = (statements: Statement[], omitted: string[]): Statement[] => {
    const exposed = round.reach.leadingTo(extendedBy(omitted));
    return statements.filter(({ keys }) => keys.some((key) => exposed.has(key)));
  };
  const check = (statements: Statement[], loaded: string[]): Suspects[] => {
    const others = augmenters.filter((path) => !loaded.includes(path));
    const candidates = exposedAmong(statements, others);
    if (candidates.length === 0) return [];
    // Files that these statements import anyway are never left out. Loading a program costs far less than checking one.
    const fewer = { ...scope, augmenters: loaded };
    const paths = candidates.map((statement) => round.placeOf(scope, statement).path);
    const { program } = round.draftWith([{ scope: fewer, paths }], () => true);
    const due = exposedAmong(
      candidates,
      others.filter((path) => !program.getSourceFile(path)),
    );
    return due.length > 0 ? [{ task: { ...task, scope: fewer }, due }] : [];
  };

  const byPath = groupBy(round.dueFor(task), (statement) => round.placeOf(scope, statement).path);
  const alone = augmenters.flatMap((path) => (byPath.has(path) ? check(byPath.get(path)!, [path]) : []));
  const usable = augmenters.filter((path) => hasAllImports(path, scope, round));
  const isChecked = (path: string): boolean =>
    !augmenters.includes(path) || (usable.length > 1 && usable.includes(path));
  const rest = [...byPath].flatMap(([path, statements]) => (isChecked(path) ? statements : []));
  return [...alone, ...(usable.length < augmenters.length ? check(rest, usable) : [])];
}

function hasAllImports(path: string, scope: Scope, { workspace }: Round): boolean {
  const { graph } = workspace;
  const { unit, file } = workspace.homeOf(path)!;
  const isAmbient = (name: string): boolean =>
    scope.ambient.some((other) => graph.partOf(other).declares.includes(`"${name}"`));
  const [specifiers] = graph.partOf(unit).links[file]!;
  return specifiers.every((name) => workspace.resolverFor([scope]).module(name, path) ?? isAmbient(name));
}
