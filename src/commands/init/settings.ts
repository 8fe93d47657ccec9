// What `init` puts in the configuration. A value that the user has chosen stays.
import { isDeepStrictEqual } from "node:util";
import { parseOrEmpty } from "../../base/json.js";
import { relativePath } from "../../base/paths.js";
import { EDITIONS } from "../../project/config/check-rules.js";
import { NEW_PROJECT_CHECK_SETTINGS } from "../../project/config/check-settings.js";
import { configPlaceOf, withValue } from "../../project/config/edit.js";
import { CONFIG_FILE, type LoadedConfig } from "../../project/config/load.js";
import type { Config } from "../../project/config/schema.js";
import type { Project } from "../../project/discover/project.js";
import { publishesDeclarations } from "../../project/publishing.js";
import type { FileEdit } from "../../store/file-edits.js";

/** An enum that is closed by name would show as bare numbers in the declarations that the project publishes. */
export function enumEdits(project: Project, { transforms }: Config): FileEdit[] {
  const isWanted = transforms?.enums === undefined && publishesDeclarations(project);
  return isWanted ? [setting(project.root, ["transforms", "enums"], "inputs")] : [];
}

/** A project that has a configuration keeps its scope, so that an upgrade changes nothing. */
export function scopeEdits(root: string, { file }: LoadedConfig): FileEdit[] {
  return file === undefined ? [setting(root, ["scope"], "imported")] : [];
}

/** Makes findings of `check`'s newest rules, which are notices until the configuration asks for them. */
export function checkEdits(root: string, { check }: Config): FileEdit[] {
  return check?.edition === undefined ? [setting(root, ["check", "edition"], NEW_PROJECT_CHECK_SETTINGS.edition!)] : [];
}

/** Deletes a configuration file that holds only what `init` wrote. */
export const CONFIG_REMOVAL: FileEdit = [
  CONFIG_FILE,
  (text) => {
    const { scope = "imported", transforms = { enums: "inputs" }, ...rest } = parseOrEmpty(text);
    // Each release's `init` wrote the edition that was its latest.
    const isOurs = (edition: string): boolean =>
      isDeepStrictEqual([scope, transforms, rest], ["imported", { enums: "inputs" }, { check: { edition } }]);
    return EDITIONS.slice(1).some(isOurs) ? "" : text;
  },
];

function setting(root: string, keys: string[], value: string): FileEdit {
  const { file, prefix } = configPlaceOf(root);
  return [relativePath(root, file), (text) => withValue(text, [...prefix, ...keys], value)];
}
