// Keeps edited files acceptable to the ESLint rules that order imports and lay out code.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { groupBy } from "../base/collections.js";
import { ancestorsOf, isWithin } from "../base/paths.js";
import { resolveFolder } from "../base/tool.js";
import type { Edited } from "./eslint-process.js";

const CONFIG = /^(?:eslint\.config\.[cm]?[jt]s|\.eslintrc(?:\.\w+)?)$/;
const PROCESS = fileURLToPath(new URL("eslint-process.js", import.meta.url));
const MOST_MILLISECONDS = 180_000;

/** The texts that the project's ESLint changes. Where it is missing or fails, there are none. */
export function laidOutByEslint(root: string, files: Edited[]): Map<string, string> {
  const homeOf = ({ file }: Edited): string | undefined =>
    ancestorsOf(path.dirname(file)).find(
      (folder) => isWithin(root, folder) && fs.readdirSync(folder).some((name) => CONFIG.test(name)),
    );
  return new Map(
    [...groupBy(files, homeOf)].flatMap(([cwd, group]) => {
      const installed = cwd && resolveFolder("eslint", cwd);
      if (!installed) return [];
      // A configuration is a program, which may print, ask or look at the working directory. So it gets a process of its own.
      const { status, output } = spawnSync(process.execPath, [PROCESS, installed], {
        cwd,
        input: JSON.stringify(group),
        stdio: ["pipe", "ignore", "ignore", "pipe"],
        encoding: "utf8",
        maxBuffer: Infinity,
        timeout: MOST_MILLISECONDS,
      });
      return status === 0 && output[3] ? (JSON.parse(output[3]) as [string, string][]) : [];
    }),
  );
}
