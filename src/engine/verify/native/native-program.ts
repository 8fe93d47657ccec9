import { posix } from "node:path";
import { ts } from "ts-morph";
import { reachable } from "../../../base/collections.js";
import { type Focus, OPTIONS } from "../../program/workspace.js";
import type { Round } from "../round/round.js";
import type { NativeProgram } from "./native-compiler.js";
import { nativeTextOf } from "./native-text.js";

/**
 * The same draft that the bundled compiler would build, with each import resolved the same way.
 * @param parsed More files, which are only parsed and so need none of their imports.
 */
export function nativeProgramOf(focuses: Focus[], parsed: string[], round: Round): NativeProgram {
  const { workspace } = round;
  const scopes = focuses.map(({ scope }) => scope);
  const resolver = workspace.resolverFor(scopes);
  const roots = new Set(workspace.rootsOf(focuses));

  const resolutions = new Map<string, NativeProgram["resolutions"][number]>();
  const seen = reachable(roots, (path) => {
    const home = workspace.homeOf(path);
    const [specifiers = [], types = []] = (home && workspace.graph.partOf(home.unit).links[home.file]) ?? [];
    const containingDirectory = posix.dirname(path);
    const resolutionMode = path.endsWith("cts") ? ts.ModuleKind.CommonJS : undefined;
    const targets = types.flatMap((name) => workspace.referencedTypes(name, path, scopes) ?? []);
    for (const target of targets) roots.add(target);
    for (const moduleName of specifiers) {
      const resolvedFileName = resolver.module(moduleName, path)?.resolvedFileName;
      if (resolvedFileName === undefined) continue;
      const entry = { moduleName, containingDirectory, resolutionMode, result: { resolvedFileName } };
      resolutions.set(`${resolutionMode} ${containingDirectory} ${moduleName}`, entry);
      targets.push(resolvedFileName);
    }
    return targets;
  });

  const texts = new Map([...new Set([...seen, ...parsed])].map((path) => [path, nativeTextOf(path, round).text]));
  return {
    options: OPTIONS,
    roots: [...new Set([...roots, ...parsed])],
    texts,
    resolutions: [...resolutions.values()],
  };
}
