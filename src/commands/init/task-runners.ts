// Turborepo and Nx replay a task whose inputs have not changed. They do not look into node_modules, so they must be told
// what the rewrite depends on.
import { isDeepStrictEqual } from "node:util";
import { parse, type JSONPath } from "jsonc-parser";
import { isObject, listOf, readJsonObject } from "../../base/json.js";
import { isInNodeModules } from "../../base/paths.js";
import type { Warning } from "../../base/warning.js";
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

const TURBO_LIST = ["globalDependencies"];

const RUNNERS: Runner[] = [
  {
    files: ["turbo.json", "turbo.jsonc"],
    entryFor: String,
    listsIn: ({ futureFlags }) => {
      const isNested = isObject(futureFlags) && futureFlags.globalConfiguration === true;
      return [{ path: isNested ? ["global", "inputs"] : TURBO_LIST, implied: [] }];
    },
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
  // A target without inputs does not use `default`. But a list written for it would replace one that a plug-in infers,
  // or that an earlier entry for the same target gives.
  const needsEntry = ({ inputs, cache }: Json, earlier: unknown[]): boolean =>
    inputs
      ? !leadsThere(inputs)
      : cache === true && listOf(plugins).length === 0 && !earlier.some((entry) => isObject(entry) && entry.inputs);
  // A target has one entry, or a list of entries with filters.
  const targets = Object.entries(isObject(targetDefaults) ? targetDefaults : {}).flatMap(([name, value]) =>
    (Array.isArray(value) ? value : [value]).flatMap((entry: unknown, index, entries): JSONPath[] =>
      !isObject(entry) || needsEntry(entry, entries.slice(0, index))
        ? [Array.isArray(value) ? [name, index] : [name]]
        : [],
    ),
  );
  const isUnknown = targetDefaults !== undefined && !isObject(targetDefaults);
  return [
    { path: ["namedInputs", shared], implied: ["{projectRoot}/**/*"] },
    ...(isUnknown ? [["*"]] : targets).map((target) => ({
      path: ["targetDefaults", ...target, "inputs"],
      implied: ["{projectRoot}/**/*", "^default"],
    })),
  ];
}

/** A list that is not where or what it should be is left alone, with a warning. */
export function taskRunnerEdits(root: string, warnings: Warning[]): FileEdit[] {
  const { config, file: configFile } = loadConfig(root);
  const plugins = Object.values(config.pluginFiles ?? {}).map(({ file }) => file);
  const inputs = [
    configFile?.endsWith("/package.json") ? "package.json" : CONFIG_FILE,
    ...plugins.filter((file) => !isInNodeModules(file)),
  ];
  return listsOf(root).flatMap(({ file, config, runner, list: { path, implied } }): FileEdit[] => {
    const entries = inputs.map(runner.entryFor);
    if (!canHoldList(config, path)) {
      const message = `${file}: "${path.join(".")}" is not in a form that init knows. Add ${entries.join(" and ")} to those inputs by hand, or a type check may be replayed after the configuration has changed.`;
      warnings.push({ code: "hook-limit", message });
      return [];
    }
    const add = (text: string): string => {
      const present = valueAt(parse(text), path);
      const added = [...(present ? [] : implied), ...entries.filter((entry) => !listOf(present).includes(entry))];
      return added.reduce((edited, item) => withValue(edited, [...path, -1], item), text);
    };
    // Release 0.2.0 wrote the old list beside the new form too, which Turborepo refuses.
    const misplaced =
      path[0] === "global" ? entries.map((entry) => removal(file, { path: TURBO_LIST, implied }, entry)) : [];
    return [[file, add], ...misplaced];
  });
}

/** Takes out the configuration file's entry. Any other may have been the user's own. */
export function taskRunnerRemovals(root: string): FileEdit[] {
  return listsOf(root).map(({ file, runner, list }) => removal(file, list, runner.entryFor(CONFIG_FILE)));
}

function removal(file: string, { path, implied }: List, entry: string): FileEdit {
  const edit = (text: string): string => {
    const present = listOf(valueAt(parse(text), path));
    if (!present.includes(entry)) return text;
    const isOurs = isDeepStrictEqual(present, [...implied, entry]);
    return withoutValue(text, isOurs ? path : [...path, present.indexOf(entry)]);
  };
  return [file, edit];
}

function listsOf(root: string): { file: string; config: Json; runner: Runner; list: List }[] {
  return RUNNERS.flatMap((runner) =>
    runner.files.flatMap((file) => {
      const config = readJsonObject(`${root}/${file}`);
      return config ? runner.listsIn(config).map((list) => ({ file, config, runner, list })) : [];
    }),
  );
}

/** Whether each step of a path is absent, or is the object or list that the next step needs. */
function canHoldList(config: Json, path: JSONPath): boolean {
  return [...path, 0].every((key, depth) => {
    const holder = valueAt(config, path.slice(0, depth));
    return holder === undefined || (typeof key === "number" ? Array.isArray(holder) : isObject(holder));
  });
}

function valueAt(json: unknown, path: JSONPath): unknown {
  return path.reduce((value, key) => (value as Json | null | undefined)?.[key], json);
}
