import fs from "node:fs";
import path from "node:path";
import { UserError } from "../../base/errors.js";
import { explainingFileErrors } from "../../base/file-errors.js";
import { isObject, readJsonObject } from "../../base/json.js";
import { isFolder, realPath, unlessMissing } from "../../base/paths.js";
import { decode } from "../../base/text/encoding.js";
import type { Warning } from "../../base/warning.js";
import type { PlanningOptions } from "../../install/options.js";
import type { RewriteResult } from "../../install/results.js";
import { findProject, refusePlugAndPlay, type Project } from "../../project/discover/project.js";
import { writeAtomically } from "../../store/atomic.js";
import { rewrite } from "../rewrite/rewrite.js";
import { withScript } from "./edit-json.js";
import { ADD_COMMANDS, detectManager, gapOf, usesNpm, type Manager } from "./manager.js";
import { mayBePublished, runsRewrite, withHooks, type Scripts } from "./scripts.js";
import { PLUGIN_FILE, PLUGIN_SOURCE, withPlugin } from "./yarn-plugin.js";

export interface InitResult {
  root: string;
  packageManager: Manager;
  /** The scripts, and the Yarn plugin, that run the rewrite. */
  hooks: string[];
  /** The files that this run changed. */
  changed: string[];
  /** Absent when nothing is installed yet. */
  rewrite?: RewriteResult;
  warnings: Warning[];
}

interface SetUp extends Pick<InitResult, "packageManager" | "hooks" | "warnings"> {
  /** By file, from its present text, which is empty for a new file, to what it should hold. */
  edits: Record<string, (text: string) => string>;
}

/** Runs the first rewrite, and makes every later install run one. */
export function init(options: PlanningOptions = {}): Promise<InitResult> {
  return explainingFileErrors(async () => {
    const project = await findProject(options.cwd ?? process.cwd());
    const { root } = project;
    refusePlugAndPlay(root);
    const { edits, packageManager, hooks, warnings } = setUpFor(project);
    // The rewrite comes first: a hook that fails would fail every install.
    const result = isFolder(`${root}/node_modules`) ? await rewrite(options) : undefined;
    const changed = Object.entries(edits).flatMap(([file, edit]) => (editFile(`${root}/${file}`, edit) ? [file] : []));
    return { root, packageManager, hooks, changed, rewrite: result, warnings };
  });
}

function setUpFor(project: Project): SetUp {
  const { root, members } = project;
  const file = `${root}/package.json`;
  const packageJson = readJsonObject(file);
  if (!packageJson)
    throw new UserError(`${file} does not exist.`, "Run init in a project, or create one with `npm init`.");
  const before = scriptsOf(packageJson, file);
  const packageManager = detectManager(root, packageJson.packageManager);
  const usesPlugin = packageManager === "yarn-berry" && (members.length > 0 || mayBePublished(packageJson));
  const after = withHooks(before, { packageJson, file, usesNpm: usesNpm(root, packageManager), usesPlugin });

  const changedScripts = Object.keys({ ...before, ...after }).filter((name) => before[name] !== after[name]);
  const edits: SetUp["edits"] = {
    "package.json": (text) => changedScripts.reduce((edited, name) => withScript(edited, name, after[name]), text),
  };
  const hooks = ["postinstall", "prepare", "dependencies"].filter((name) => runsRewrite(after[name]));
  if (usesPlugin) {
    edits[PLUGIN_FILE] = (text) => text || PLUGIN_SOURCE;
    edits[".yarnrc.yml"] = (text) => withPlugin(text, `${root}/.yarnrc.yml`);
    hooks.push(PLUGIN_FILE);
  }
  return { edits, packageManager, hooks, warnings: limitsOf(packageJson, after, packageManager, project) };
}

function scriptsOf({ scripts = {} }: Record<string, unknown>, file: string): Scripts {
  if (
    isObject(scripts) &&
    Object.values(scripts).every((script) => typeof script === "string" || Array.isArray(script))
  ) {
    // npm passes over lists, which some projects keep there as comments.
    return Object.fromEntries(
      Object.entries(scripts).filter((entry): entry is [string, string] => typeof entry[1] === "string"),
    );
  }
  throw new UserError(`${file}: "scripts" is not an object of strings.`, "Correct it and run init again.");
}

function limitsOf(
  packageJson: Record<string, unknown>,
  scripts: Scripts,
  manager: Manager,
  project: Project,
): Warning[] {
  const warnings: Warning[] = [];
  const limit = (message: string): number => warnings.push({ code: "hook-limit", message });
  const lists = [packageJson.devDependencies, packageJson.dependencies, packageJson.optionalDependencies];
  if (!lists.some((list) => isObject(list) && "soundly-typed" in list)) {
    const rootFlag =
      project.members.length === 0 ? "" : manager === "pnpm" ? " -w" : manager === "yarn-classic" ? " -W" : "";
    const message = `The hook does nothing until soundly-typed is a dependency. Run \`${ADD_COMMANDS[manager]}${rootFlag} soundly-typed\`.`;
    warnings.push({ code: "not-a-dependency", message });
  }
  const gap = gapOf(manager, project);
  if (gap) limit(gap);
  if (mayBePublished(packageJson) && runsRewrite(scripts.postinstall)) {
    limit(
      `If this package is published, its "postinstall" goes with it. Set "private": true, or move it to "prepare".`,
    );
  }
  return warnings;
}

/** Keeps the file's encoding and mode, and edits the target of a link. Says whether anything changed. */
function editFile(named: string, edit: (text: string) => string): boolean {
  const file = realPath(named) ?? named;
  const { text, encode } = decode(unlessMissing(() => fs.readFileSync(file)) ?? Buffer.alloc(0));
  const edited = edit(text);
  if (edited === text) return false;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  writeAtomically(file, encode(edited), fs.statSync(file, { throwIfNoEntry: false })?.mode);
  return true;
}
