import { UserError } from "../errors.js";
import { readJsonObject } from "./json.js";
import { CONFIG_SCHEMA, type Config } from "./schema.js";
import { validate } from "./validate.js";

const CONFIG_FILE = "soundly-typed.config.json";
const PACKAGE_KEY = "soundly-typed";

export interface LoadedConfig {
  config: Config;
  /** Absent when the project has no configuration. */
  file?: string;
}

/** Reads and validates the configuration in a project's root, which `findProject` gives. */
export function loadConfig(root: string): LoadedConfig {
  const [ownFile, manifestFile] = [`${root}/${CONFIG_FILE}`, `${root}/package.json`];
  const own = readJsonObject(ownFile);
  const embedded = readJsonObject(manifestFile)?.[PACKAGE_KEY];
  if (own && embedded !== undefined) {
    throw new UserError(
      `Both ${ownFile} and the "${PACKAGE_KEY}" key of package.json hold settings.`,
      "Keep only one.",
    );
  }
  if (own) {
    validate(own, CONFIG_SCHEMA, ownFile);
    return { config: own, file: ownFile };
  }
  if (embedded === undefined) return { config: {} };
  validate(embedded, CONFIG_SCHEMA, manifestFile, [PACKAGE_KEY]);
  return { config: embedded as Config, file: manifestFile };
}
