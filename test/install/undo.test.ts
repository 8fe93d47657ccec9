import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { restore, status } from "../../dist/src/index.js";
import { applyDelta, deltaBetween } from "../../src/base/text/delta.js";
import { hashOf } from "../../src/base/text/hash.js";
import { readMarker, undone, withMarker } from "../../src/base/text/marker.js";
import { CLI, packageFiles, REPOSITORY, scratch } from "../support/project.js";
import { codesOf, contentsOf, holeIn, isRewritten, LOOSE, rewriteIn, sample, STATE } from "./sample.js";

const ALPHA = "node_modules/alpha/index.d.ts";
const VENDOR = { "vendor/a.d.ts": LOOSE };
/** What the first release wrote for `rewrite node_modules vendor` in `sample(VENDOR)`. */
const FORMAT_1 = JSON.parse(fs.readFileSync(`${REPOSITORY}/test/fixtures/format-1.json`, "utf8"));

const causesIn = async (project) => (await status({ cwd: project.root })).problems.map(({ cause }) => cause);

describe("a marker", () => {
  test("leads from any rewrite back to any original", () => {
    const piece = fc.oneof(fc.uint8Array(), fc.constantFrom("any;\n", "\r\n", "m(x: string): void; ".repeat(9)));
    const pieces = fc.array(fc.tuple(piece, fc.constantFrom("both", "original", "output")), { maxLength: 30 });
    const roundTrip = fc.property(pieces, (list) => {
      const without = (side) => Buffer.concat(list.flatMap(([it, place]) => (place === side ? [] : Buffer.from(it))));
      const [original, output] = [without("output"), Buffer.concat([Buffer.from("//"), without("original")])];
      const marked = withMarker(output, original, { input: hashOf(original), output: hashOf(output) });
      expect(undone(readMarker(marked))).toEqual(original);
    });
    fc.assert(roundTrip, { seed: 1, numRuns: 500 });
  });

  test("of format 2 keeps its meaning", () => {
    const [rewritten, original] = [Buffer.from("a: unknown; // why"), Buffer.from("a: any; // why")];
    expect(deltaBetween(rewritten, original)).toBe("3.7.YW55");
    expect(applyDelta(rewritten, "3.7.YW55")).toEqual(original);
    for (const damaged of ["3.7", "3.zz.YW55", "3.7.YW55,"]) expect(applyDelta(rewritten, damaged)).toBeUndefined();
  });

  test("grows with the edits, not with the file", () => {
    const file = (member) => Buffer.from(`/** ${"Some words. ".repeat(40)}*/\n${member}\nother(): void;\n`.repeat(100));
    const delta = deltaBetween(file("m: { (a: A): void; (a: B): void };"), file("m(a: A): void; m(a: B): void;"));
    expect(delta.length).toBeLessThan(100 * 50);
  });
});

describe("a rewritten file without the saved state", () => {
  test("is restored, and rewritten for new settings", async () => {
    const project = sample();
    await rewriteIn(project);
    project.remove(STATE);
    expect(await rewriteIn(project, { cache: false })).toMatchObject({ filesWritten: 0, closed: { any: 2 } });
    project.remove(STATE);
    project.write({ "soundly-typed.config.json": { exclude: ["alpha"] } });
    await rewriteIn(project);
    expect(project.read(ALPHA)).toBe(holeIn("alpha"));

    project.remove(STATE);
    project.remove("soundly-typed.config.json");
    await restore({ cwd: project.root });
    expect(project.tree()).toEqual(sample().tree());
  });

  test("outside node_modules is restored by its path", async () => {
    const project = scratch(VENDOR);
    await rewriteIn(project, { paths: ["vendor"] });
    project.remove("node_modules");
    await restore({ cwd: project.root, paths: ["vendor"] });
    expect(project.tree()).toEqual(scratch(VENDOR).tree());
  });
});

describe("what format 1 wrote", () => {
  test("is restored", async () => {
    const project = sample(FORMAT_1);
    expect((await restore({ cwd: project.root })).filesRestored).toBe(3);
    expect(project.tree()).toEqual(sample(VENDOR).tree());
  });

  test("is upgraded to what a fresh run writes", async () => {
    const [project, fresh] = [sample(FORMAT_1), sample(VENDOR)];
    expect(await causesIn(project)).toContain("tool-changed");
    expect(await rewriteIn(project)).toMatchObject({ filesWritten: 3, warnings: [] });
    await rewriteIn(fresh, { paths: ["node_modules", "vendor"] });
    expect(contentsOf(project)).toEqual(contentsOf(fresh));
    expect(await causesIn(project)).toEqual([]);
  });

  test("keeps the original of a loose file that no manifest lists", async () => {
    const project = sample({ ...FORMAT_1, [`${STATE}/manifest.json`]: "" });
    await rewriteIn(project);
    await restore({ cwd: project.root });
    await restore({ cwd: project.root, paths: ["vendor"] });
    expect(project.read("vendor/a.d.ts")).toBe(LOOSE);
  });
});

describe("a lost original skips its package and fails no install", () => {
  const saved = `${STATE}/originals/${hashOf(holeIn("alpha"))}`;
  const changed = (from, to) => (project) => ({ [ALPHA]: project.read(ALPHA).replace(from, to) });

  test.each([
    ["format 1 without its original", () => ({ [ALPHA]: FORMAT_1[ALPHA] }), "original is lost"],
    ["format 1 with a damaged one", () => ({ [ALPHA]: FORMAT_1[ALPHA], [saved]: "damaged" }), "original is lost"],
    ["a damaged undo", changed("YW55", "YW56"), "original is lost"],
    ["a newer format", changed("soundly-typed=2", "soundly-typed=3"), "a newer soundly-typed"],
  ])("%s", async (_, damage, message) => {
    const project = sample();
    await rewriteIn(project);
    project.write({ ...damage(project), ...packageFiles("beta", holeIn("beta")) });
    const lost = project.read(ALPHA);

    const result = await rewriteIn(project);
    expect(codesOf(result)).toEqual(["original-lost"]);
    expect(result.warnings[0].message).toContain(message);
    expect(isRewritten(project, "beta")).toBe(true);
    expect(await causesIn(project)).toEqual(["original-lost"]);
    await expect(restore({ cwd: project.root })).rejects.toThrow(message);
    expect([project.read(ALPHA), isRewritten(project, "beta")]).toEqual([lost, false]);

    project.write(packageFiles("alpha", holeIn("alpha")));
    await rewriteIn(project);
    await restore({ cwd: project.root });
    expect(project.tree()).toEqual(sample().tree());
  });

  test("when the hook restores for patch-package", () => {
    const project = sample({ [ALPHA]: FORMAT_1[ALPHA] });
    const outcome = project.exec(process.execPath, [CLI, "restore"], { env: { npm_lifecycle_event: "postinstall" } });
    expect(outcome).toMatchObject({ status: 0, stderr: expect.stringMatching(/^warning: .* is lost/) });
  });
});
