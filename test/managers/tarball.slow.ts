import fs from "node:fs";
import path from "node:path";
import { globbySync } from "globby";
import { extract } from "tar";
import { afterAll, beforeAll, expect, test } from "vitest";
import { REPOSITORY, Scratch } from "../support/project.js";
import { otherTool } from "./other-tools.js";

const work = new Scratch();
let tarball;
beforeAll(() => {
  const args = ["pack", "--ignore-scripts", "--json", "--pack-destination", work.root];
  tarball = work.path(JSON.parse(work.exec("npm", args, { cwd: REPOSITORY }).stdout)[0].filename);
  extract({ file: tarball, cwd: work.root, sync: true });
});
afterAll(() => work.dispose());

test.each([
  ["publint", ["run", "--strict"]],
  // Only `soundly-typed/types` is for CommonJS projects too.
  ["attw", ["--profile", "esm-only", "--exclude-entrypoints", "tsconfig"]],
  ["attw", ["--profile", "strict", "--entrypoints", "types"]],
])("%s %j accepts the tarball", (tool, flags) => {
  const [first, ...rest] = tool === "publint" ? flags : ["", ...flags];
  const { status, stdout, stderr } = work.exec(otherTool(`.bin/${tool}`), [first, tarball, ...rest].filter(Boolean));
  expect(status, stdout + stderr).toBe(0);
});

test("every link of the installed pages leads to an installed page and heading", () => {
  const anchorsOf = (file) =>
    [...fs.readFileSync(file, "utf8").matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const pages = globbySync("package/**/*.md", { cwd: work.root, absolute: true });
  const dead = pages.flatMap((page) =>
    [...fs.readFileSync(page, "utf8").matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)].flatMap(
      ([link, name, anchor]) => {
        const file = name ? path.resolve(path.dirname(page), name) : page;
        return fs.existsSync(file) && (!anchor || anchorsOf(file).includes(anchor))
          ? []
          : `${path.basename(page)} ${link}`;
      },
    ),
  );
  expect([pages.length > 10, dead]).toEqual([true, []]);
});
