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

/** By the `packageManager` field, or else by the files that each manager leaves. */
export function detectManager(root: string, packageManager: unknown): Manager {
  const [, name, major] = (typeof packageManager === "string" && /^(\w+)@(\d+)/.exec(packageManager)) || [];
  if (name === "yarn") return major === "1" ? "yarn-classic" : "yarn-berry";
  if (name === "npm" || name === "pnpm" || name === "bun") return name;
  return TELLING_FILES.find(([file]) => fs.existsSync(`${root}/${file}`))?.[1] ?? "npm";
}
