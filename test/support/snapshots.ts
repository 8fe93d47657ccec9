import fs from "node:fs";
import path from "node:path";
import fse from "fs-extra";
import { globbySync } from "globby";
import { expect, test } from "vitest";
import { REPOSITORY } from "./project.js";

const isUpdating = process.env.UPDATE_SNAPSHOTS === "1";

/**
 * Declares that `snapshots/<folder>` holds exactly the files `names`, and gives the function that compares one.
 * Call it at the top of a test file. A missing or orphaned snapshot fails; `UPDATE_SNAPSHOTS=1` mends both.
 */
export function snapshotsIn(folder: string, names: string[]) {
  const root = path.join(REPOSITORY, "snapshots", folder);

  test(`snapshots/${folder} has no orphans`, () => {
    const orphans = () => globbySync("**", { cwd: root, dot: true }).filter((name) => !names.includes(name));
    if (isUpdating) for (const name of orphans()) fs.rmSync(path.join(root, name));
    expect(orphans(), "Remove them with UPDATE_SNAPSHOTS=1").toEqual([]);
  });

  return function expectSnapshot(name: string, actual: string) {
    const file = path.join(root, name);
    expect(names, "The snapshot must be among the declared names").toContain(name);
    if (isUpdating) fse.outputFileSync(file, actual);
    expect(fs.existsSync(file), `snapshots/${folder}/${name} is missing. Write it with UPDATE_SNAPSHOTS=1`).toBe(true);
    expect(actual).toBe(fs.readFileSync(file, "utf8"));
  };
}
