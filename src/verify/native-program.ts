import { posix } from "node:path";
import { ts } from "ts-morph";
import type { Scope } from "../analyse/model.js";
import { OPTIONS } from "../analyse/workspace.js";
import { reachable } from "../collections.js";
import { withoutDocComments } from "../text/doc-comments.js";
import type { NativeProgram } from "./native-compiler.js";
import type { Round } from "./round.js";

export interface Wanted {
  checked: string[];
  /** These need none of their imports. */
  parsed: string[];
}

/** The part of the bundled compiler's draft that the wanted files can see, with each import resolved the same way. */
export function nativeProgramOf(scopes: Scope[], wanted: Wanted, round: Round): NativeProgram {
  const { workspace } = round;
  const roots = new Set(workspace.rootsOf(scopes));
  const starts = [...wanted.checked];
  for (const unit of new Set(scopes.flatMap(({ closure }) => closure))) {
    const { ambientFiles, links } = workspace.graph.partOf(unit);
    const augmenting = Object.keys(links).filter((file) => links[file]![2].length > 0 && !ambientFiles.includes(file));
    for (const file of augmenting) roots.add(workspace.pathOf(unit, file));
    for (const file of [...ambientFiles, ...augmenting]) starts.push(workspace.pathOf(unit, file));
  }

  const resolutions = new Map<string, NativeProgram["resolutions"][number]>();
  const seen = reachable(starts, (path) => {
    const home = workspace.homeOf(path);
    const [specifiers = [], types = []] = (home && workspace.graph.partOf(home.unit).links[home.file]) ?? [];
    const containingDirectory = posix.dirname(path);
    const resolutionMode = path.endsWith("cts") ? ts.ModuleKind.CommonJS : undefined;
    const targets = types.flatMap((name) => workspace.referencedTypes(name, path, scopes) ?? []);
    for (const target of targets) roots.add(target);
    for (const moduleName of specifiers) {
      const resolvedFileName = workspace.resolver.module(moduleName, path)?.resolvedFileName;
      if (resolvedFileName === undefined) continue;
      const entry = { moduleName, containingDirectory, resolutionMode, result: { resolvedFileName } };
      resolutions.set(`${resolutionMode} ${containingDirectory} ${moduleName}`, entry);
      targets.push(resolvedFileName);
    }
    return targets;
  });

  // A byte that is not UTF-8 is held as a lone surrogate, which JSON cannot carry.
  const texts = new Map(
    [...new Set([...seen, ...wanted.parsed])].map((path) => [
      path,
      withoutDocComments(round.textOf(path)).toWellFormed(),
    ]),
  );
  return {
    options: OPTIONS,
    roots: [...roots].filter((path) => texts.has(path)),
    texts,
    resolutions: [...resolutions.values()],
  };
}
