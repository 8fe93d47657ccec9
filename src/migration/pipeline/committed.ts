import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { groupBy } from "../../base/collections.js";
import { UserError } from "../../base/errors.js";
import { ancestorsOf, realPath } from "../../base/paths.js";
import { counted } from "../../base/wording.js";
import type { ShowPath } from "../../program/tsconfig.js";

/** Refuses to edit what git could not bring back. Outside a work tree there is nothing to ask. */
export function requireCommitted(files: string[], show: ShowPath): void {
  const real = files.flatMap((file) => realPath(file) ?? []);
  const [first, ...others] = [...groupBy(real, (file) => path.dirname(file))].flatMap(([cwd, inFolder]) => {
    const names = inFolder.map((file) => path.basename(file));
    const flags = [
      "--literal-pathspecs",
      "--no-optional-locks",
      "status",
      "--porcelain",
      "-z",
      "--untracked-files=all",
    ];
    const { status, stdout, stderr, error } = spawnSync("git", [...flags, "--", ...names], { cwd, encoding: "utf8" });
    if (status !== 0 && isInWorkTree(cwd)) {
      const reason = (error?.message ?? stderr).trim().split("\n")[0]!.replace(/\.$/, "");
      throw new UserError(
        `git cannot tell whether ${show(inFolder[0]!)} has uncommitted changes, so nothing was written: ${reason}.`,
        "Make `git status` work, or pass --force.",
      );
    }
    const changed = status === 0 ? stdout.split("\0").map((entry) => path.basename(entry.slice(3))) : [];
    return inFolder.filter((file) => changed.includes(path.basename(file)));
  });
  if (first === undefined) return;
  const subject =
    others.length > 0 ? `${show(first)} and ${counted(others.length, "other file")} have` : `${show(first)} has`;
  throw new UserError(
    `${subject} uncommitted changes, so nothing was written.`,
    "Commit or stash them, or pass --force.",
  );
}

function isInWorkTree(folder: string): boolean {
  return ancestorsOf(folder).some((each) => fs.existsSync(`${each}/.git`));
}
