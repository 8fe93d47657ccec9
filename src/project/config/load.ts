import { UserError } from "../../base/errors.js";
import { isObject, readJsonObject } from "../../base/json.js";
import { validate } from "../../base/validate.js";
import { withPluginFiles } from "./plugins.js";
import { CONFIG_SCHEMA, type Config } from "./schema.js";

export const CONFIG_FILE = "soundly-typed.config.json";
export const PACKAGE_KEY = "soundly-typed";

export interface LoadedConfig {
  config: Config;
  /** Absent when the project has no configuration. */
  file?: string;
}

/** Reads and validates the configuration in a project's root, which `findProject` gives. */
export function loadConfig(root: string): LoadedConfig {
  const [ownFile, packageJsonFile] = [`${root}/${CONFIG_FILE}`, `${root}/package.json`];
  const own = readJsonObject(ownFile);
  const embedded = withoutWaitFor(readJsonObject(packageJsonFile)?.[PACKAGE_KEY]);
  if (own && embedded !== undefined) {
    throw new UserError(
      `Both ${ownFile} and the "${PACKAGE_KEY}" key of package.json hold settings.`,
      "Keep only one.",
    );
  }
  if (own) {
    validate(own, CONFIG_SCHEMA, ownFile);
    return { config: withPluginFiles(own, root, ownFile), file: ownFile };
  }
  if (embedded === undefined) return { config: {} };
  validate(embedded, CONFIG_SCHEMA, packageJsonFile, [PACKAGE_KEY]);
  return { config: withPluginFiles(embedded as Config, root, packageJsonFile), file: packageJsonFile };
}

/** The paths that must exist before a hook rewrites. They are in package.json, which is all that an early install has. */
export function awaitedPaths(root: string): string[] {
  const file = `${root}/package.json`;
  const embedded = readJsonObject(file)?.[PACKAGE_KEY];
  if (!isObject(embedded) || embedded.waitFor === undefined) return [];
  validate({ waitFor: embedded.waitFor }, CONFIG_SCHEMA, file, [PACKAGE_KEY]);
  return embedded.waitFor as string[];
}

/** `waitFor` alone is no configuration, and so may stand beside a configuration file. */
function withoutWaitFor(embedded: unknown): unknown {
  if (!isObject(embedded) || !("waitFor" in embedded)) return embedded;
  const others = Object.entries(embedded).filter(([key]) => key !== "waitFor");
  return others.length > 0 ? Object.fromEntries(others) : undefined;
}
