import { isObject, readJsonObject } from "../base/json.js";
import { isDeclarationFile } from "../base/paths.js";
import { compilerOptionsOf, tsconfigsIn } from "../program/tsconfig-json.js";
import type { Project } from "./discover/project.js";

/**
 * Whether the project, or a member of its workspace, publishes declarations. An enum that is closed by name would show
 * in them as bare numbers, so such a project wants `"enums": "inputs"`.
 */
export function publishesDeclarations({ root, members }: Project): boolean {
  return [root, ...members].some(isPublishedWithDeclarations);
}

export function isPublishedWithDeclarations(folder: string): boolean {
  const packageJson = readJsonObject(`${folder}/package.json`);
  if (!packageJson || packageJson.private) return false;
  const { types, typings, typesVersions, exports, main, publishConfig } = packageJson;
  if (types ?? typings ?? typesVersions) return true;
  if (namesDeclarations(exports) || namesDeclarations(publishConfig)) return true;
  // Without any of those, the compiler looks for declarations beside the entry point.
  return (exports ?? main) !== undefined && emitsDeclarations(folder);
}

function namesDeclarations(entry: unknown): boolean {
  if (typeof entry === "string") return isDeclarationFile(entry);
  if (Array.isArray(entry)) return entry.some(namesDeclarations);
  return isObject(entry) && ("types" in entry || Object.values(entry).some(namesDeclarations));
}

function emitsDeclarations(folder: string): boolean {
  return [...tsconfigsIn([folder]), `${folder}/tsconfig.build.json`].some((file) => {
    const options = compilerOptionsOf(file);
    return options !== undefined && !options.noEmit && (options.declaration ?? options.composite) === true;
  });
}
