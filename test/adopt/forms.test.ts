// The any transform closes some holes with computed types. An error that comes through one must still lead back to it.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { adopt } from "../../dist/src/commands/adopt/adopt.js";
import { explain } from "../../dist/src/commands/explain/explain.js";
import { rewrite } from "../../dist/src/index.js";
import { packageFiles, REPOSITORY } from "../support/project.js";
import { projectMaker } from "./support.js";

const makeProject = projectMaker();
const read = (name) => fs.readFileSync(path.join(REPOSITORY, "test/fixtures/transforms/any", name), "utf8");

test.each(["callbacks", "instantiated", "iteration", "rows"])(
  "%s: every read is explained and marked",
  async (name) => {
    const lines = read(`${name}.ts`)
      .split("\n")
      .filter((line) => !line.endsWith("// rejected"));
    const project = makeProject({
      ...packageFiles("fixture", read(`${name}.d.ts`)),
      "package.json": { type: "module", dependencies: { fixture: "1.0.0" } },
      "tsconfig.json": {
        compilerOptions: { strict: true, noEmit: true, module: "preserve", lib: ["es2022"], types: [] },
      },
      "main.ts": lines.join("\n"),
    });
    const options = { cwd: project.root };
    await rewrite(options);

    const { causes } = await explain(options);
    const explained = causes.filter((cause) => cause.package === "fixture").flatMap(({ errors }) => errors);
    const holes = lines.flatMap((line, index) => (line.endsWith("// hole") ? index + 1 : []));
    expect([...new Set(explained.map(({ line }) => line))].sort((a, b) => a - b)).toEqual(holes);

    // A method that asks for more than it is given cannot be cast.
    const settings = name === "callbacks" ? [{ declaration: "Adapter.store" }] : [];
    expect(await adopt(options)).toMatchObject({ settings, left: [] });
    expect(project.tsc()).toEqual([]);
  },
);
