import fs from "node:fs";
import { isTurnedOff, pnpmOf } from "../../project/discover/pnpm.js";
import type { Project } from "../../project/discover/project.js";
import type { Manager } from "../../project/manager.js";

const ADD_COMMANDS: Record<Manager, string> = {
  npm: "npm install -D",
  pnpm: "pnpm add -D",
  "yarn-classic": "yarn add -D",
  "yarn-berry": "yarn add -D",
  bun: "bun add -d",
};

export function usesNpm(root: string, manager: Manager): boolean {
  return manager === "npm" || fs.existsSync(`${root}/package-lock.json`);
}

/** The command that adds a dev dependency to the project's root. */
export function addCommandOf(manager: Manager, { members }: Project): string {
  const rootFlag = manager === "pnpm" ? " -w" : manager === "yarn-classic" ? " -W" : "";
  return ADD_COMMANDS[manager] + (members.length > 0 ? rootFlag : "");
}

/** What the user must still do by hand, where adding a package does not run the hook. */
export function gapOf(manager: Manager, { root, members }: Project, isInPostinstall: boolean): string | undefined {
  if (manager === "yarn-classic" && members.length > 0) {
    return "`yarn add` in a member runs none of the root's scripts. Follow it with `yarn install` in the root.";
  }
  if (manager !== "pnpm") return undefined;
  const [major] = pnpmOf(root) ?? [];
  // From 11 on, `pnpm add` runs the root's `postinstall` in a workspace but not its `prepare`.
  const advice = "`pnpm add` does not run the hook. Follow it with `pnpm exec soundly-typed rewrite`";
  if (major === undefined || major > 10) return members.length > 0 && isInPostinstall ? undefined : `${advice}.`;
  if (members.length > 0 || isTurnedOff(root, { file: "pnpm-workspace.yaml", key: "sharedWorkspaceLockfile" })) {
    return undefined;
  }
  return `${advice}, or put \`sharedWorkspaceLockfile: false\` in pnpm-workspace.yaml, with which it does.`;
}
