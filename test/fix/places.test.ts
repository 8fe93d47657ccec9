// One project with every form of place, taken through `fix`. Each test starts where the last one ended.
import fs from "node:fs";
import { expect, test } from "vitest";
import { check, fix, rewrite, status } from "../../dist/src/index.js";
import { snapshotsIn } from "../support/snapshots.js";
import { build, FIXTURES, projectMaker } from "./support.js";

const sources = Object.fromEntries(
  ["forms", "left", "model"].map((name) => [`src/${name}.ts`, fs.readFileSync(`${FIXTURES}/${name}.ts`, "utf8")]),
);
const TEST = 'import { decode } from "wire";\nexport const sample = decode("") as { id: number };\n';
const project = projectMaker()("zod", { ...sources, "src/sample.test.ts": TEST });
const options = { cwd: project.root };
const WRITTEN = ["checked.ts", "forms.ts", "schemas.ts"];
const expectSnapshot = snapshotsIn("fix", WRITTEN);

const staying = Object.entries(sources).flatMap(([file, text]) =>
  text.split("\n").flatMap((line, index) => {
    const words = /\/\/ left: (.*)/.exec(line)?.[1];
    return words ? { file, line: index + 1, reason: expect.stringContaining(words) } : [];
  }),
);

test("it checks what it can, says why it left the rest, and has tsc confirm that", async () => {
  await rewrite(options);
  expect(project.tsc()).not.toEqual([]);
  const { left, errors, confirmedBy, files } = await fix(options);
  expect(left.map(({ file, line, reason }) => ({ file, line, reason }))).toEqual(staying);
  expect({ errors, confirmedBy }).toEqual({ errors: [], confirmedBy: ["tsc"] });
  expect(files.map(({ file }) => file)).toEqual(WRITTEN.map((name) => `src/${name}`));
  for (const name of WRITTEN) expectSnapshot(name, project.read(`src/${name}`));
  expect((await status(options)).problems).toEqual([]);
});

test("each check lets good data through, and names the part of bad data", async () => {
  const { errors, load } = build(project);
  expect(errors).toEqual([]);
  const functions = Object.entries(await load("forms"));
  expect(functions).toHaveLength(17);
  for (const [name, nameOf] of functions) {
    expect(await nameOf('{ "id": 1, "name": "Ada", "more": true }'), name).toBe("Ada");
    await expect((async () => nameOf('{ "id": 1, "name": 7 }'))(), name).rejects.toThrow(
      /^Unexpected data\. \S*name: /,
    );
  }
});

test("check then reports only what was left, and a second run changes nothing", async () => {
  const { findings } = await check({ ...options, allRules: true });
  const inForms = findings.filter(({ file }) => file !== "src/left.ts");
  expect(inForms.map(({ file, line }) => project.read(file).split("\n")[line - 1])).toEqual([
    expect.stringContaining("// left"),
  ]);
  expect(await fix(options)).toMatchObject({ fixed: [], files: [] });
});

test("a later run reuses the schemas, and adds to them", async () => {
  project.write({
    "src/later.ts":
      'import { decode } from "wire";\nimport type { Team } from "./model.js";\n\nexport interface League {\n  teams: Team[];\n}\nexport const league = decode("") as League;\n',
  });
  expect(await fix({ ...options, paths: ["src/later.ts"] })).toMatchObject({
    fixed: [{ line: 7, form: "claim" }],
    left: [],
    errors: [],
  });
  expect(project.read("src/schemas.ts").match(/(?<=const )\w+/g)).toEqual(["userSchema", "teamSchema", "leagueSchema"]);
});

test("a schema cannot fall behind its type", () => {
  project.write({
    "src/model.ts": sources["src/model.ts"].replace("  id: number;", "  id: number;\n  email: string;"),
  });
  expect(project.tsc(["--noEmit"])).toEqual([expect.stringMatching(/^src\/schemas\.ts:\d+ TS2322/)]);
});
