import fs from "node:fs";
import { CODE_FOLDER, resolveFolder, toolPackageJson } from "../../base/tool.js";

/** The executable of TypeScript 7, which is an optional dependency. Nothing, where it was not installed. */
export function findNativeChecker(): string | undefined {
  const name = `@typescript/typescript-${process.platform}-${process.arch}`;
  const folder = resolveFolder(name, CODE_FOLDER);
  if (folder === undefined) return undefined;
  try {
    // If ours is missing, the search goes on through the folders above, and may find any version and anybody's.
    const { version } = JSON.parse(fs.readFileSync(`${folder}/package.json`, "utf8")) as { version?: string };
    const executable = `${folder}/lib/tsc${process.platform === "win32" ? ".exe" : ""}`;
    const isTrusted = [0, process.geteuid?.(), fs.statSync(CODE_FOLDER).uid].includes(fs.statSync(executable).uid);
    return isTrusted && version === toolPackageJson().optionalDependencies[name] ? executable : undefined;
  } catch {
    return undefined;
  }
}
