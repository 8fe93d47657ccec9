import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { groupBy } from "../../base/collections.js";
import { UserError } from "../../base/errors.js";
import { realPath, unlessMissing } from "../../base/paths.js";
import { decode } from "../../base/text/encoding.js";
import { counted } from "../../base/wording.js";
import { discard, publish, removeFile, stage, writeAtomically } from "../../store/atomic.js";
import type { ShowPath } from "../check/project/tsconfig.js";

export interface Replacement {
  file: string;
  /** Empty for a new file. */
  before: string;
  after: string;
}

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

/** Writes every file or none, in the encoding and with the mode that it has. A link's target is edited. */
export function writeAll(replacements: Replacement[], show: ShowPath): void {
  const writes = replacements.map(({ file: named, before, after }) => {
    const file = realPath(named) ?? named;
    const old = unlessMissing(() => fs.readFileSync(file));
    const { text, encode } = decode(old ?? Buffer.alloc(0));
    if (text !== before)
      throw new UserError(`${show(named)} changed during the run, so nothing was written.`, "Run again.");
    return { file, old, bytes: encode(after), mode: old && fs.statSync(file).mode };
  });
  let [staged, published] = [0, 0];
  try {
    // A full disk or a forbidden folder shows here, before any file is touched.
    for (const { file, bytes, mode } of writes) {
      stage(file, bytes, mode);
      staged++;
    }
    for (; published < writes.length; published++) publish(writes[published]!.file);
  } catch (error) {
    for (const { file, old, mode } of writes.slice(0, published)) {
      if (old) writeAtomically(file, old, mode);
      else removeFile(file);
    }
    for (const { file } of writes.slice(published, staged)) discard(file);
    throw error;
  }
}
