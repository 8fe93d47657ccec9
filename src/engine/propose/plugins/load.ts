import path from "node:path";
import { pathToFileURL } from "node:url";
import { TRANSFORMS } from "../../../../transforms/catalogue.js";
import type { Plugin } from "../../../../transforms/plugin.js";
import { UserError } from "../../../base/errors.js";
import type { PluginFile } from "../../model/contract.js";

/** A plug-in's name becomes part of edit ids, whose fields are separated by spaces, so it may have none. */
const NAME = /^[a-z@][\w@/.-]*$/i;

export interface LoadedPlugin {
  plugin: Plugin;
  /** Names it in errors. */
  label: string;
}

/** Imports one package's plug-ins. Node runs each file once for each thread. */
export async function loadPlugins(files: PluginFile[], projectRoot = ""): Promise<LoadedPlugin[]> {
  const loaded: LoadedPlugin[] = [];
  for (const { file } of files) {
    const plugin = await importPlugin(file, projectRoot);
    const { name } = plugin;
    if (!NAME.test(name)) {
      const nextStep = "Start its name with a letter, and leave spaces out.";
      throw new UserError(`The plug-in ${file} is named ${JSON.stringify(name)}.`, nextStep);
    }
    if (name in TRANSFORMS || loaded.some((other) => other.plugin.name === name)) {
      throw new UserError(`The plug-in ${file} is named "${name}", as another transform is.`, "Rename it.");
    }
    loaded.push({ plugin, label: `"${name}" (${file})` });
  }
  return loaded;
}

async function importPlugin(file: string, projectRoot: string): Promise<Plugin> {
  const url = pathToFileURL(path.resolve(projectRoot, file)).href;
  const { default: plugin } = (await import(url).catch((error: unknown) => {
    throw new UserError(`The plug-in ${file} cannot be loaded: ${causeOf(error)}.`, "Mend it, or remove it.");
  })) as { default?: Partial<Plugin> | null };
  if (typeof plugin?.name === "string" && typeof plugin.transform === "function") return plugin as Plugin;
  throw new UserError(
    `${file} is not a plug-in.`,
    "Give it a default export with a `name` and a `transform` function.",
  );
}

/** The first line of what was thrown. ts-morph follows it with an excerpt of the file. */
export function causeOf(error: unknown): string {
  const [firstLine = ""] = (error instanceof Error ? error.message : String(error)).split("\n");
  return firstLine.trim().replace(/\.$/, "");
}
