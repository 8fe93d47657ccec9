import fs from "node:fs";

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
