import { createRequire } from "node:module";
import { hashOf } from "../../base/text/hash.js";
import { toolBuild, toolPackageJson } from "../../base/tool.js";

/** A hash of the code that decides the output, so that no build of the tool reads another's results. */
export function engineVersion(): string {
  const compiler = createRequire(import.meta.url)("@ts-morph/common/package.json") as { version: string };
  return hashOf(JSON.stringify([compiler.version, toolPackageJson().optionalDependencies, toolBuild()]));
}
