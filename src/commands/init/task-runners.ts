// Turborepo and Nx replay a task whose inputs have not changed. They do not look into node_modules, so they must be told
// what the rewrite depends on.
import fs from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { parse, type JSONPath } from "jsonc-parser";
import { isObject, listOf, readJsonObject } from "../../base/json.js";
import { isInNodeModules } from "../../base/paths.js";
import { withValue } from "../../project/config/edit.js";
import { CONFIG_FILE, loadConfig } from "../../project/config/load.js";
import type { FileEdit } from "../../store/file-edits.js";
import { withoutValue } from "./edit-json.js";

type Json = Record<string, unknown>;

/** A list that must name each input. */
interface List {
  path: JSONPath;
  /** What it stands for while it is left out. */
  implied: string[];
}

interface Runner {
  files: string[];
  entryFor: (input: string) => string;
  listsIn: (config: Json) => List[];
}

const RUNNERS: Runner[] = [
  {
    files: ["turbo.json", "turbo.jsonc"],
    entryFor: String,
    listsIn: () => [{ path: ["globalDependencies"], implied: [] }],
  },
  { files: ["nx.json"], entryFor: (input) => `{workspaceRoot}/${input}`, listsIn: nxListsIn },
];

/** `default` or the `sharedGlobals` in it, and the inputs of each cached target that does not lead there. */
function nxListsIn({ namedInputs, targetDefaults, plugins }: Json): List[] {
  const named = isObject(namedInputs) ? namedInputs : {};
  const shared = listOf(named.default).includes("sharedGlobals") ? "sharedGlobals" : "default";
  const leadsThere = (inputs: unknown, depth = 0): boolean =>
    listOf(inputs).some(
      (name) => name === shared || (depth < 5 && typeof name === "string" && leadsThere(named[name], depth + 1)),
    );
  // A target without inputs does not use `default`. But a list written for it would replace one that a plug-in infers.
  const needsEntry = ({ inputs, cache }: Json): boolean =>
    inputs ? !leadsThere(inputs) : cache === true && listOf(plugins).length === 0;
  const targets = Object.entries(isObject(targetDefaults) ? targetDefaults : {}).filter(
    ([, target]) => isObject(target) && needsEntry(target),
  );
  return [
    { path: ["namedInputs", shared], implied: ["{projectRoot}/**/*"] },
    ...targets.map(([name]) => ({
      path: ["targetDefaults", name, "inputs"],
      implied: ["{projectRoot}/**/*", "^default"],
    })),
  ];
}

export function taskRunnerEdits(root: string): FileEdit[] {
  const { config, file: configFile } = loadConfig(root);
  const plugins = Object.values(config.pluginFiles ?? {}).map(({ file }) => file);
  const inputs = [
    configFile?.endsWith("/package.json") ? "package.json" : CONFIG_FILE,
    ...plugins.filter((file) => !isInNodeModules(file)),
  ];
  return editsOf(root, inputs, (text, { path: list, implied }, entry) => {
    const present = valueAt(text, list);
    if (listOf(present).includes(entry)) return text;
    return [...(present ? [] : implied), entry].reduce((edited, item) => withValue(edited, [...list, -1], item), text);
  });
}

/** Takes out the configuration file's entry. Any other may have been the user's own. */
export function taskRunnerRemovals(root: string): FileEdit[] {
  return editsOf(root, [CONFIG_FILE], (text, { path: list, implied }, entry) => {
    const present = listOf(valueAt(text, list));
    if (!present.includes(entry)) return text;
    const isOurs = isDeepStrictEqual(present, [...implied, entry]);
    return withoutValue(text, isOurs ? list : [...list, present.indexOf(entry)]);
  });
}

function editsOf(
  root: string,
  inputs: string[],
  edit: (text: string, list: List, entry: string) => string,
): FileEdit[] {
  return RUNNERS.flatMap((runner) =>
    runner.files
      .filter((file) => fs.existsSync(`${root}/${file}`))
      .flatMap((file) =>
        runner
          .listsIn(readJsonObject(`${root}/${file}`) ?? {})
          .flatMap((list) =>
            inputs.map((input): FileEdit => [file, (text) => edit(text, list, runner.entryFor(input))]),
          ),
      ),
  );
}

function valueAt(text: string, path: JSONPath): unknown {
  return path.reduce<unknown>((value, key) => (isObject(value) ? value[key] : undefined), parse(text));
}
