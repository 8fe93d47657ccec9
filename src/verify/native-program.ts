import { posix } from "node:path";
import { ts } from "ts-morph";
import type { Scope } from "../analyse/model.js";
import { OPTIONS } from "../analyse/workspace.js";
import type { NativeProgram } from "./native-compiler.js";
import type { Round } from "./round.js";

/** The same draft that the bundled compiler would build, with each import resolved the same way. */
export function nativeProgramOf(scopes: Scope[], round: Round): NativeProgram {
  const { workspace } = round;
  const roots = new Set(workspace.rootsOf(scopes));
  const texts: NativeProgram["texts"] = new Map();
  const resolutions = new Map<string, NativeProgram["resolutions"][number]>();

  for (const unit of new Set(scopes.flatMap(({ closure }) => closure))) {
    const { files, links } = workspace.graph.partOf(unit);
    for (const file of files) {
      const path = workspace.pathOf(unit, file);
      // A byte that is not UTF-8 is held as a lone surrogate, which JSON cannot carry.
      texts.set(path, (round.rewritten(path)?.spliced.text ?? workspace.sources.textOf(path)).toWellFormed());

      const [specifiers = [], types = []] = links[file] ?? [];
      const containingDirectory = posix.dirname(path);
      const resolutionMode = path.endsWith("cts") ? ts.ModuleKind.CommonJS : undefined;
      for (const moduleName of specifiers) {
        const resolvedFileName = workspace.resolver.module(moduleName, path)?.resolvedFileName;
        if (resolvedFileName === undefined) continue;
        const entry = { moduleName, containingDirectory, resolutionMode, result: { resolvedFileName } };
        resolutions.set(`${resolutionMode} ${containingDirectory} ${moduleName}`, entry);
      }
      for (const target of types.flatMap((name) => workspace.referencedTypes(name, path, scopes) ?? []))
        roots.add(target);
    }
  }
  return { options: OPTIONS, roots: [...roots], texts, resolutions: [...resolutions.values()] };
}
