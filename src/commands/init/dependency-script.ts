import { isInNodeModules, withSlashes } from "../../base/paths.js";

const INSTALL_EVENTS = ["preinstall", "install", "postinstall", "prepare"];

/** True inside the install script of a package that was published with a hook. Its users did not ask for a rewrite. */
export function isDependencyScript(): boolean {
  return INSTALL_EVENTS.includes(process.env.npm_lifecycle_event ?? "") && isInNodeModules(withSlashes(process.cwd()));
}
