import { posix } from "node:path";
import type { ts } from "ts-morph";
import { isExternalModule } from "../../../transforms/nodes.js";
import { addTo, memoize, reachable } from "../../base/collections.js";
import { joinPath } from "../../base/paths.js";
import { isRelative } from "../graph/relative.js";
import type { Scope } from "../model/stage-results.js";
import type { Workspace } from "../program/workspace.js";
import { type Container, declaresGlobals, isAugmentation, isGlobalBlock, tableOf } from "./tables.js";

/** What the files of a scope see without importing it, and where their imports lead. Files are parsed on demand. */
export class Surroundings {
  /** Scripts and `declare global` blocks, libraries first. */
  readonly globals: Container[] = [];
  readonly umd = new Map<string, ts.Declaration[]>();
  readonly augmentations: ts.ModuleDeclaration[] = [];
  private readonly ambientModules = new Map<string, ts.ModuleDeclaration[]>();
  private readonly visible: Set<number>;

  constructor(
    private readonly workspace: Workspace,
    scope: Scope,
  ) {
    for (const path of ambientFilesOf(scope, workspace)) {
      const file = workspace.sources.original(path);
      if (declaresGlobals(file)) this.globals.push(file);
      for (const alias of tableOf(file).umd) addTo(this.umd, alias.name.text, alias);
      for (const block of blocksIn(file)) {
        if (isGlobalBlock(block)) this.globals.push(block);
        else if (!isAugmentation(block)) addTo(this.ambientModules, block.name.text, block);
      }
    }
    for (const unit of scope.closure.toSorted((a, b) => a - b)) {
      for (const [file, [, , augmented]] of Object.entries(workspace.graph.partOf(unit).links)) {
        if (augmented.length === 0) continue;
        this.augmentations.push(
          ...blocksIn(workspace.sources.original(workspace.pathOf(unit, file))).filter(isAugmentation),
        );
      }
    }
    this.visible = new Set(scope.closure);
  }

  /** The file or the `declare module` blocks that a specifier names, without their augmentations. */
  readonly moduleAt = memoize((specifier: ts.StringLiteralLike): Container[] => {
    const ambient = isRelative(specifier.text) ? undefined : this.ambientModules.get(specifier.text);
    if (ambient) return ambient;
    const { workspace } = this;
    const path = workspace.resolverFor([]).module(specifier.text, specifier.getSourceFile().fileName)?.resolvedFileName;
    const home = path === undefined ? undefined : workspace.homeOf(path);
    const file = home && this.visible.has(home.unit) ? workspace.sources.original(path!) : undefined;
    return file && isExternalModule(file) ? [file] : [];
  });
}

/** A folder for older compilers picks what it needs from the rest of its package with `/// <reference path>`. */
function ambientFilesOf(scope: Scope, workspace: Workspace): Iterable<string> {
  const { graph, sources } = workspace;
  const ambient = workspace.ambientFilesOf([scope]);
  if (!graph.isVersionFolder(scope.unit)) return ambient;
  return reachable([...ambient, ...workspace.pathsOf(scope.unit)], (path) =>
    sources
      .original(path)
      .referencedFiles.map(({ fileName }) => joinPath(posix.dirname(path), fileName))
      .filter((referenced) => workspace.homeOf(referenced)),
  );
}

function blocksIn(container: Container): ts.ModuleDeclaration[] {
  const { blocks } = tableOf(container);
  return blocks.length === 0 ? blocks : blocks.flatMap((block) => [block, ...blocksIn(block)]);
}
