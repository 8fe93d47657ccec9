import { createRequire } from "node:module";
import { toolBuild, toolManifest } from "../discover/tool.js";
import { hashOf } from "../text/hash.js";

/** A hash of the code that decides the output, so that no build of the tool reads another's results. */
export function engineVersion(): string {
  const compiler = createRequire(import.meta.url)("@ts-morph/common/package.json") as { version: string };
  return hashOf(JSON.stringify([compiler.version, toolManifest().optionalDependencies, toolBuild()]));
}
