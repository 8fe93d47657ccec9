import fs from "node:fs";
import { unlessMissing } from "../../base/paths.js";
import type { Project } from "../../project/discover/project.js";

export type Manager = "npm" | "pnpm" | "yarn-classic" | "yarn-berry" | "bun";

const TELLING_FILES: [file: string, Manager][] = [
  ["pnpm-lock.yaml", "pnpm"],
  ["bun.lock", "bun"],
  ["bun.lockb", "bun"],
  [".yarnrc.yml", "yarn-berry"],
  ["yarn.lock", "yarn-classic"],
  ["pnpm-workspace.yaml", "pnpm"],
];

export const ADD_COMMANDS: Record<Manager, string> = {
  npm: "npm install -D",
  pnpm: "pnpm add -D",
  "yarn-classic": "yarn add -D",
  "yarn-berry": "yarn add -D",
  bun: "bun add -d",
};

/** By the `packageManager` field, or else by the files that each manager leaves. */
export function detectManager(root: string, packageManager: unknown): Manager {
  const [, name, major] = (typeof packageManager === "string" && /^(\w+)@(\d+)/.exec(packageManager)) || [];
  if (name === "yarn") return major === "1" ? "yarn-classic" : "yarn-berry";
  if (name === "npm" || name === "pnpm" || name === "bun") return name;
  return TELLING_FILES.find(([file]) => fs.existsSync(`${root}/${file}`))?.[1] ?? "npm";
}

export function usesNpm(root: string, manager: Manager): boolean {
  return manager === "npm" || fs.existsSync(`${root}/package-lock.json`);
}

/** What the user must still do by hand, where adding a package runs none of the root's scripts. */
export function gapOf(manager: Manager, { root, members }: Project): string | undefined {
  if (manager === "yarn-classic" && members.length > 0) {
    return "`yarn add` in a member runs none of the root's scripts. Follow it with `yarn install` in the root.";
  }
  if (manager !== "pnpm" || members.length > 0) return undefined;
  const settings = unlessMissing(() => fs.readFileSync(`${root}/pnpm-workspace.yaml`, "utf8")) ?? "";
  if (/^sharedWorkspaceLockfile:\s*false\b/m.test(settings)) return undefined;
  return (
    "`pnpm add` runs none of the project's scripts. Follow it with `pnpm install`, " +
    "or put `sharedWorkspaceLockfile: false` in pnpm-workspace.yaml, with which it does."
  );
}
