// Runs the path handling on Node's Windows path functions.
import fs from "node:fs";
import type path from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { ancestorsOf, joinPath, realPath, relativePath } from "../../src/base/paths.js";
import { PackageLookup } from "../../src/engine/graph/package-lookup.js";
import { resolveRelative } from "../../src/engine/graph/relative.js";
import { absolutePath } from "../../src/engine/model/input-files.js";

vi.mock("node:fs", async (original) => {
  const { default: real } = await original<{ default: typeof fs }>();
  return { ...real, default: real, existsSync: (file) => real.existsSync(file) };
});
vi.mock("node:path", async (original) => {
  const { win32 } = await original<typeof path>();
  return { ...win32, default: win32 };
});
afterEach(() => vi.restoreAllMocks());

describe.each(["//server/share", "C:"])("on %s", (drive) => {
  const app = `${drive}/app`;
  const packageAt = (folder) => ({ root: `${app}/node_modules/${folder}`, kind: "library" });

  test("paths are joined, compared and walked with forward slashes", () => {
    expect(joinPath(app, "a\\b", "../c")).toBe(`${app}/a/c`);
    expect(relativePath(`${app}/a`, `${app}/b/c`)).toBe("../b/c");
    expect(ancestorsOf(app)).toEqual([app, `${drive}/`]);
    expect(absolutePath(packageAt("a"), "../b/index.d.ts")).toBe(`${app}/node_modules/b/index.d.ts`);
  });

  test("a relative import finds its file", () => {
    const files = [`${app}/a.d.ts`, `${app}/b/index.d.ts`];
    const resolved = (specifier) => resolveRelative(`${app}/src/x.d.ts`, specifier, (file) => files.includes(file));
    expect(["../a.js", "../b"].map(resolved)).toEqual(files);
  });

  test("a dependency is found, and the search for a missing one stays on the drive", () => {
    const exists = vi.spyOn(fs, "existsSync");
    const [importer, nested, hoisted] = ["a", "a/node_modules/b", "@types/c"].map(packageAt);
    const lookup = new PackageLookup({ packages: [importer, nested, hoisted] });
    expect(["b", "c", "d"].map((name) => lookup.imported(importer, name))).toEqual([[nested], [hoisted], []]);
    expect(lookup.containing(`${nested.root}/lib/x.d.ts`)).toBe(nested);
    expect(exists).toHaveBeenCalledWith(`${drive}/node_modules/d`);
    expect(exists.mock.calls.filter(([folder]) => !String(folder).startsWith(`${drive}/`))).toEqual([]);
  });
});

test("a real path is found on a RAM disk, where the native call fails", () => {
  const native = () => {
    throw Object.assign(new Error("illegal operation on a directory"), { code: "EISDIR", syscall: "realpath" });
  };
  Object.assign(vi.spyOn(fs, "realpathSync").mockReturnValue("R:\\app"), { native });
  expect(realPath("R:/link")).toBe("R:/app");
});
