// Each fixture is a declaration file and a consumer. A consumer's line that ends in `// hole` must compile before the
// rewrite and fail after it, `// hole in strict` likewise in that profile only, and `// rejected` must always fail.
import fs from "node:fs";
import path from "node:path";
import { globbySync } from "globby";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { closedAgain, planPackages } from "../support/engine.js";
import { packageFiles, REPOSITORY, Scratch } from "../support/project.js";
import { snapshotsIn } from "../support/snapshots.js";

const FOLDER = path.join(REPOSITORY, "test/fixtures/transforms");
const PROFILES = ["recommended", "strict"] as const;

const fixtures = globbySync("**/*.d.ts", { cwd: FOLDER })
  .sort()
  .map((file) => {
    const name = file.replace(".d.ts", "");
    const id = name.replace("/", "-");
    const read = (extension) => fs.readFileSync(path.join(FOLDER, name + extension), "utf8");
    return { name, id, declarations: read(".d.ts"), consumer: read(".ts").replaceAll('"fixture"', `"${id}"`) };
  });

const expectSnapshot = snapshotsIn(
  "transforms",
  fixtures.flatMap(({ name }) => PROFILES.map((profile) => `${profile}/${name}.d.ts`)),
);

const project = new Scratch({
  "package.json": { type: "module" },
  "tsconfig.json": {
    compilerOptions: {
      strict: true,
      skipDefaultLibCheck: true,
      declaration: true,
      noEmit: true,
      module: "preserve",
      lib: ["es2022"],
      types: [],
    },
  },
  ...Object.fromEntries(fixtures.map(({ id, consumer }) => [`${id}.ts`, consumer])),
});
afterAll(() => project.dispose());

/** Installs the given declarations, compiles every consumer, and gives the lines with errors. */
function linesRejectedWith(declarationsOf) {
  for (const fixture of fixtures) project.write(packageFiles(fixture.id, declarationsOf(fixture)));
  return [...new Set(project.tsc().map((error) => error.split(" ")[0]))].sort();
}

function linesMarked(...markers) {
  const marked = fixtures.flatMap(({ id, consumer }) =>
    consumer
      .split("\n")
      .flatMap((line, index) =>
        markers.some((marker) => line.endsWith(`// ${marker}`)) ? `${id}.ts:${index + 1}` : [],
      ),
  );
  return marked.sort();
}

test("before the rewrite, only the rejected lines fail", () => {
  expect(linesRejectedWith(({ declarations }) => declarations)).toEqual(linesMarked("rejected"));
});

describe.each(PROFILES)("%s", (profile) => {
  const rewriteAll = (declarationsOf) =>
    planPackages(Object.fromEntries(fixtures.map((fixture) => [fixture.id, declarationsOf(fixture)])), { profile });
  let rewritten;
  beforeAll(async () => {
    rewritten = await rewriteAll(({ declarations }) => declarations);
  });

  test.each(fixtures)("$name has the expected output, on as many lines", ({ name, id, declarations }) => {
    const { text, kept } = rewritten[id];
    const notes = kept.map((site) => `// kept ${site.name}: ${site.reason}${site.detail ? ` (${site.detail})` : ""}\n`);
    expectSnapshot(`${profile}/${name}.d.ts`, `${text}\n${[...new Set(notes)].join("")}`);
    expect(text.split("\n").length).toBe(declarations.split("\n").length);
  });

  test("the output compiles, and rejects the holes and nothing else", () => {
    const markers = ["rejected", "hole", ...(profile === "strict" ? ["hole in strict"] : [])];
    expect(linesRejectedWith(({ id }) => rewritten[id].text)).toEqual(linesMarked(...markers));
  });

  test("a second pass changes nothing", async () => {
    const again = await rewriteAll(({ id }) => rewritten[id].text);
    expect(closedAgain(rewritten, again, profile)).toEqual([]);
  });
});
