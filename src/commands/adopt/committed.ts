import { spawnSync } from "node:child_process";
import path from "node:path";
import { groupBy } from "../../base/collections.js";
import { UserError } from "../../base/errors.js";
import { realPath } from "../../base/paths.js";
import { counted } from "../../base/wording.js";
import type { ShowPath } from "../../program/tsconfig.js";

/** Refuses to edit what git could not bring back. Outside a work tree, or without git, there is nothing to ask. */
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
    const { status, stdout } = spawnSync("git", [...flags, "--", ...names], { cwd, encoding: "utf8" });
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
