// The edits that put the hook into a project, and those that take it out.
import { UserError } from "../../base/errors.js";
import { isObject, readJsonObject } from "../../base/json.js";
import type { Warning } from "../../base/warning.js";
import type { Project } from "../../project/discover/project.js";
import { detectManager, type Manager } from "../../project/manager.js";
import type { FileEdit } from "../../store/file-edits.js";
import { withScript } from "./edit-json.js";
import { addCommandOf, gapOf, usesNpm } from "./manager-advice.js";
import { whyHookCannotRun } from "./scripts-off.js";
import { HOOK_EVENTS, mayBePublished, runsRewrite, withHooks, withoutHooks, type Scripts } from "./scripts.js";
import { typeCheckAdvice, type TypeCheckAdvice } from "./type-check.js";
import { PLUGIN_FILE, PLUGIN_SOURCE, withoutPlugin, withPlugin } from "./yarn-plugin.js";

export interface HookChange {
  edits: FileEdit[];
  warnings: Warning[];
}

export interface Hook extends HookChange {
  packageManager: Manager;
  /** The scripts, and the Yarn plugin, that run the rewrite. */
  hooks: string[];
  /** A script ran the rewrite before. */
  wasHooked: boolean;
  /** How to start the type check with the rewrite. Absent if a script does so already. */
  typeCheck?: TypeCheckAdvice;
}

export function hookFor(project: Project): Hook {
  const { root, members } = project;
  const { file, packageJson, scripts: before } = readScripts(root);
  const packageManager = detectManager(root, packageJson.packageManager);
  const usesPlugin = packageManager === "yarn-berry" && (members.length > 0 || mayBePublished(packageJson));
  const after = withHooks(before, {
    packageJson,
    file,
    usesNpm: usesNpm(root, packageManager),
    usesPlugin,
    runsPrepare: packageManager !== "yarn-berry",
  });

  const edits = [scriptsEdit(before, after)];
  const hooks = HOOK_EVENTS.filter((name) => runsRewrite(after[name]));
  if (usesPlugin) {
    edits.push([PLUGIN_FILE, (text) => text || PLUGIN_SOURCE]);
    edits.push([".yarnrc.yml", (text) => withPlugin(text, `${root}/.yarnrc.yml`)]);
    hooks.push(PLUGIN_FILE);
  }
  const wasHooked = HOOK_EVENTS.some((name) => runsRewrite(before[name]));
  return {
    edits,
    packageManager,
    hooks,
    wasHooked,
    typeCheck: typeCheckAdvice(after),
    warnings: limitsOf(packageJson, after, packageManager, project),
  };
}

export function hookRemovalFor({ root }: Project): HookChange {
  const { file, scripts: before } = readScripts(root);
  const after = withoutHooks(before);
  return {
    edits: [
      scriptsEdit(before, after),
      [".yarnrc.yml", (text) => withoutPlugin(text, `${root}/.yarnrc.yml`)],
      [PLUGIN_FILE, () => ""],
    ],
    warnings: Object.keys(after)
      .filter((name) => runsRewrite(after[name]))
      .map((name) => ({
        code: "hook-limit",
        message: `${file}: "${name}" still runs a rewrite, in a form that init did not write. Take it out by hand.`,
      })),
  };
}

function readScripts(root: string): { file: string; packageJson: Record<string, unknown>; scripts: Scripts } {
  const file = `${root}/package.json`;
  const packageJson = readJsonObject(file);
  if (!packageJson)
    throw new UserError(`${file} does not exist.`, "Run init in a project, or create one with `npm init`.");
  const { scripts = {} } = packageJson;
  if (!isObject(scripts) || Object.values(scripts).some((it) => typeof it !== "string" && !Array.isArray(it))) {
    throw new UserError(`${file}: "scripts" is not an object of strings.`, "Correct it and run init again.");
  }
  // npm passes over lists, which some projects keep there as comments.
  const commands = Object.entries(scripts).filter((entry): entry is [string, string] => typeof entry[1] === "string");
  return { file, packageJson, scripts: Object.fromEntries(commands) };
}

function scriptsEdit(before: Scripts, after: Scripts): FileEdit {
  const changed = Object.keys({ ...after, ...before }).filter((name) => before[name] !== after[name]);
  return ["package.json", (text) => changed.reduce((edited, name) => withScript(edited, name, after[name]), text)];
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
    const message = `The hook does nothing until soundly-typed is a dependency. Run \`${addCommandOf(manager, project)} soundly-typed\`.`;
    warnings.push({ code: "not-a-dependency", message });
  }
  const blocked = whyHookCannotRun(project.root, manager);
  if (blocked && typeCheckAdvice(scripts)) {
    const advice = 'Start your type-check script with the rewrite instead: "soundly-typed rewrite --quiet && tsc".';
    limit(`${blocked}, so the hook will not run, and the next clean install brings the holes back. ${advice}`);
  }
  const gap = gapOf(manager, project, runsRewrite(scripts.postinstall));
  if (gap && !blocked) limit(gap);
  if (mayBePublished(packageJson) && runsRewrite(scripts.postinstall)) {
    limit(
      `If this package is published, its "postinstall" goes with it. Set "private": true, or move it to "prepare".`,
    );
  }
  return warnings;
}
