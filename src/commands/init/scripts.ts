import { UserError } from "../../base/errors.js";
import { chained, unchained } from "./shell.js";

export type Scripts = Record<string, string>;

export interface Situation {
  /** The project's package.json. */
  packageJson: Record<string, unknown>;
  file: string;
  usesNpm: boolean;
  /** A Yarn plugin runs the rewrite, so no script has to. */
  usesPlugin: boolean;
  runsPrepare: boolean;
}

export const HOOK_EVENTS = ["postinstall", "prepare", "dependencies"];

// These run under sh, cmd.exe and the shells of Yarn and Bun, so they hold none of $ % ! ` \ and no inner ".
const RESOLVE = "require.resolve('soundly-typed/package.json')";
/** Does nothing when soundly-typed is not installed, as in a production install. Any other failure fails the script. */
const IF_INSTALLED = `node -e "try{${RESOLVE}}catch{process.exit()}import('soundly-typed/cli')" soundly-typed`;
const IS_ABSENT = `node -e "try{${RESOLVE};process.exitCode=1}catch{}"`;
const REWRITE = `${IF_INSTALLED} rewrite --quiet`;
const RESTORE = `${IF_INSTALLED} restore --quiet`;

/** The commonest `prepare` of all, which writes no declarations. */
const INSTALLS_GIT_HOOKS = /^(?:husky|lefthook|simple-git-hooks)\b[^&;]*$/;
const PATCH_COMMAND = /\bpatch-package(?![\w./-])[^&|;)]*/;
/** Any command that `init` writes, also with flags that the user has added to it. */
const OUR_COMMAND = new RegExp(
  `${literally(IF_INSTALLED)} (?:rewrite|restore)(?: [\\w-]+)*|${literally(patchingHook("PATCH")).replace("PATCH", "[^&]*")}`,
);

export function runsRewrite(script = ""): boolean {
  return /\bsoundly-typed\s+rewrite\b/.test(script);
}

/** npm publishes any package that has a name and a version and is not private. */
export function mayBePublished({ name, version, private: isPrivate }: Record<string, unknown>): boolean {
  return !isPrivate && name !== undefined && version !== undefined;
}

/** The scripts with the hook added. A hook that is there already keeps its place. */
export function withHooks(before: Scripts, situation: Situation): Scripts {
  const scripts = { ...before };
  for (const event of HOOK_EVENTS) {
    // The first release put no parentheses around the user's commands, so that an `||` among them hid the hook's failure.
    const [first, own, last] = unchained(scripts[event] ?? "", OUR_COMMAND);
    if (first || last) scripts[event] = chained(first, own, last);
  }
  const isPublished = mayBePublished(situation.packageJson);
  const patching = findPatching(scripts);

  if (patching) {
    if (patching.event === "postinstall" && isPublished) refuseIfLibrary(situation);
    // A patch is made against the originals, and patch-package checks it again at every install.
    const script = scripts[patching.event] ?? "";
    if (!runsRewrite(script)) scripts[patching.event] = chained(RESTORE, script, REWRITE);
  } else {
    // It may have been private when `init` first ran.
    if (isPublished) takeOutOf(scripts, "postinstall");
    // A package's users run its `postinstall`, but not its `prepare`.
    const event = isPublished ? "prepare" : "postinstall";
    const script = scripts[event] ?? "";
    // Our hook at the end of `prepare` comes too late for a build.
    const [first, own, last] = unchained(scripts.prepare ?? "", OUR_COMMAND);
    const isHooked = runsRewrite(first + own) || (event === "postinstall" && runsRewrite(script));
    if (!isHooked && !situation.usesPlugin) {
      // `prepare` usually builds, which should see the rewritten types. `postinstall` usually generates packages.
      scripts[event] = event === "prepare" ? chained(REWRITE, own, last) : chained("", script, REWRITE);
    }
  }

  // `prepare` runs last. It may generate declarations as well as build, and its text does not say which.
  const [first, own, last] = unchained(scripts.prepare ?? "", OUR_COMMAND);
  if (situation.runsPrepare && own && !last && !runsRewrite(own) && !INSTALLS_GIT_HOOKS.test(own))
    scripts.prepare = chained(first, own, REWRITE);

  if (situation.usesNpm && !runsRewrite(scripts.dependencies)) {
    // `npm install <package>` runs only this script. A full install runs it first, before any patch is applied.
    const hook = patching ? patchingHook(patching.command) : REWRITE;
    scripts.dependencies = chained("", scripts.dependencies ?? "", hook);
  }
  return scripts;
}

export function withoutHooks(before: Scripts): Scripts {
  const scripts = { ...before };
  for (const event of Object.keys(scripts)) takeOutOf(scripts, event);
  return scripts;
}

function patchingHook(command: string): string {
  return `(${IS_ABSENT} || (soundly-typed restore --quiet && ${command} && soundly-typed rewrite --quiet))`;
}

/** The install script that runs patch-package, itself or through another script. */
function findPatching(scripts: Scripts): { event: string; command: string } | undefined {
  for (const event of ["prepare", "postinstall"]) {
    const script = scripts[event] ?? "";
    const called = script
      .split(/[\s&|;()]+/)
      .flatMap((word) => (Object.hasOwn(scripts, word) ? [scripts[word] ?? ""] : []));
    const command = [script, ...called].map((text) => PATCH_COMMAND.exec(text)?.[0]).find(Boolean);
    if (command) return { event, command: command.trim() };
  }
  return undefined;
}

function refuseIfLibrary({ packageJson, file }: Situation): void {
  if (!["files", "exports", "publishConfig"].some((key) => key in packageJson)) return;
  throw new UserError(
    `${file} runs patch-package in "postinstall", where the hook would reach this package's users.`,
    `Move patch-package to "prepare", or set "private": true, and run init again.`,
  );
}

function takeOutOf(scripts: Scripts, event: string): void {
  const script = scripts[event] ?? "";
  if (!OUR_COMMAND.test(script)) return;
  const [, own] = unchained(script, OUR_COMMAND);
  // The user may have added commands on both sides of it since.
  scripts[event] = own.replace(new RegExp(` && (?:${OUR_COMMAND.source})(?= && )`, "g"), "");
  if (scripts[event] === "") delete scripts[event];
}

function literally(text: string): string {
  return text.replace(/[.()|{}]/g, "\\$&");
}
