// What a command can tell about the install hook that started it.
import fs from "node:fs";
import { isInNodeModules, withSlashes } from "../base/paths.js";

const INSTALL_EVENTS = ["preinstall", "install", "postinstall", "prepare", "dependencies"];

export function isInstallScript(): boolean {
  return INSTALL_EVENTS.includes(process.env.npm_lifecycle_event ?? "");
}

/**
 * Whether an install started this command. Our Yarn plugin sets no script variables, and is known by its working
 * folder.
 */
export function isHook(): boolean {
  return isInstallScript() || withSlashes(process.cwd()).endsWith("/.yarn/plugins");
}

/** True inside the install script of a package that was published with a hook. Its users did not ask for a rewrite. */
export function isDependencyScript(): boolean {
  return isInstallScript() && isInNodeModules(withSlashes(process.cwd()));
}

/** Whether a hook should do nothing. Our Yarn plugin sets no script variables, and is known by its `--quiet`. */
export function isSkippedHook(isQuiet = false): boolean {
  if (process.env.SOUNDLY_TYPED === "0" && (isInstallScript() || isQuiet)) return true;
  return isDependencyScript() || (isInstallScript() && isProductionDeploy());
}

/** After `pnpm deploy --prod` to a folder inside the workspace, the hook finds the workspace's soundly-typed above it. */
function isProductionDeploy(): boolean {
  return process.env.npm_command === "deploy" && !fs.existsSync("node_modules/soundly-typed");
}
