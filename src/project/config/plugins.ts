import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { reachable } from "../../base/collections.js";
import { UserError } from "../../base/errors.js";
import { relativePath, withSlashes } from "../../base/paths.js";
import { hashOf } from "../../base/text/hash.js";
import { importsIn } from "../../base/text/imports.js";
import type { PluginFile } from "../../engine/model/contract.js";
import type { Config } from "./schema.js";

/** Finds and hashes the plug-ins that a configuration names, without running them. */
export function withPluginFiles(config: Config, root: string, configFile: string): Config {
  const entries = [config, ...Object.values(config.overrides ?? {})].flatMap(({ plugins = [] }) => plugins);
  if (entries.length === 0) return config;

  const pluginFileOf = (entry: string): PluginFile => {
    const file = resolve(path.resolve(root, entry), configFile) ?? resolve(entry, configFile);
    if (file === undefined) {
      throw new UserError(
        `${configFile}: the plug-in "${entry}" does not exist.`,
        "Give its path from the project's root, or install the package of that name.",
      );
    }
    return { file: relativePath(root, file), hash: contentHashOf(file) };
  };
  return { ...config, pluginFiles: Object.fromEntries(entries.map((entry) => [entry, pluginFileOf(entry)])) };
}

/** Of a file, and of all that it imports by relative path. */
function contentHashOf(entry: string): string {
  const hashes: string[] = [];
  reachable([entry], (file) => {
    const bytes = fs.readFileSync(file);
    hashes.push(hashOf(bytes));
    return importsIn(bytes.toString(), false).flatMap(([, specifier]) =>
      specifier.startsWith(".") ? (resolve(specifier, file) ?? []) : [],
    );
  });
  return hashOf(hashes.join());
}

function resolve(specifier: string, from: string): string | undefined {
  try {
    const file = createRequire(from).resolve(specifier);
    // Node remembers what it has resolved, and gives a built-in module's name back as it is.
    return path.isAbsolute(file) && fs.existsSync(file) ? withSlashes(file) : undefined;
  } catch {
    return undefined;
  }
}
