import fs from "node:fs";
import path from "node:path";
import { isObject, parseOrEmpty } from "../../base/json.js";
import { entriesOf, isDeclarationFile } from "../../base/paths.js";
import { decode } from "../../base/text/encoding.js";
import { hashOf } from "../../base/text/hash.js";
import { findFile, TEMPORARY_SUFFIX, type FoundPackage, type Origin } from "./found.js";

const BUILD_SCRIPTS = ["preinstall", "install", "postinstall"];

export interface Scan {
  found: FoundPackage;
  /** The node_modules folders inside it, which hold other packages. */
  installs: string[];
}

/** Lists the declaration files under `root`. Links are not followed, so none is ever replaced or written through. */
export function scanPackage(root: string, origin: Origin, skips?: (folder: string) => boolean): Scan {
  const found = emptyPackage(root, origin);
  const installs: string[] = [];
  const visit = (folder: string): void => {
    for (const entry of entriesOf(folder)) {
      const child = `${folder}/${entry.name}`;
      if (folder === root && (entry.name === "binding.gyp" || entry.name === ".hooks")) found.isBuilt = true;
      if (entry.isDirectory()) {
        if (entry.name === "node_modules") installs.push(child);
        else if (entry.name !== ".git" && !skips?.(child)) visit(child);
      } else if (isDeclarationFile(entry.name)) {
        const file = findFile(child);
        if (file) found.files.push(file);
      } else if (entry.name === "package.json" && entry.isFile()) {
        found.packageJsons.push(child);
      } else if (entry.name.endsWith(TEMPORARY_SUFFIX)) {
        found.leftovers.push(child);
      }
    }
  };
  visit(root);
  if (found.packageJsons.includes(`${root}/package.json`)) readIdentity(found);
  return { found, installs };
}

export function emptyPackage(root: string, origin: Origin): FoundPackage {
  return {
    name: installedName(root),
    version: "",
    root,
    location: root,
    kind: "library",
    origin,
    aliases: [],
    packageJsonHash: "",
    files: [],
    packageJsons: [],
    leftovers: [],
  };
}

/** The name that a folder in node_modules is imported by. */
export function installedName(folder: string): string {
  const scope = path.basename(path.dirname(folder));
  return scope.startsWith("@") ? `${scope}/${path.basename(folder)}` : path.basename(folder);
}

function readIdentity(found: FoundPackage): void {
  const bytes = fs.readFileSync(`${found.root}/package.json`);
  found.packageJsonHash = hashOf(bytes);
  const { name, version, scripts } = parseOrEmpty(decode(bytes).text);
  if (isObject(scripts) && BUILD_SCRIPTS.some((event) => scripts[event])) found.isBuilt = true;
  if (typeof version === "string") found.version = version;
  if (typeof name === "string" && name !== "" && name !== found.name) {
    found.aliases.push(found.name);
    found.name = name;
  }
}
