// A formatter's configuration is the user's code, and may do anything.
import { expect, test } from "vitest";
import { formatLike } from "../../dist/src/formatting/formatters.js";
import { packageFiles, REPOSITORY } from "../support/project.js";
import { projectMaker } from "./support.js";

const makeProject = projectMaker();
const SOURCE = 'import { parse } from "library";\n\nexport const port = parse("{}").port;\n';
const realTool = (name, folder = `node_modules/${name}`) =>
  packageFiles(
    name,
    { "index.js": `module.exports = require(${JSON.stringify(`${REPOSITORY}/node_modules/${name}`)});` },
    { folder },
  );
const withPrettier = (config, files = {}) =>
  makeProject({ ...realTool("prettier"), "prettier.config.cjs": config, "src/a.ts": SOURCE, ...files });

/** A Prettier plug-in that edits each text before it is parsed. */
const plugIn = (edit) => `
  const { typescript } = require(${JSON.stringify(`${REPOSITORY}/node_modules/prettier/plugins/typescript.js`)}).parsers;
  module.exports = { parsers: { typescript: { ...typescript, preprocess: ${edit} } } };`;

test("one that prints and leaves a timer disturbs neither the output nor the end of the command", () => {
  const project = withPrettier('console.log("loading"); setInterval(() => {}, 1000); module.exports = {};');
  const { status, stdout } = project.run("adopt", "--json");
  expect([status, JSON.parse(stdout).marks.count]).toEqual([0, 1]);
});

test.each([
  ["process.exit(0);", "it ended early, with exit code 0"],
  ['throw new Error("No such preset");', 'it says "No such preset"'],
])("after `%s` the file is marked, and Prettier is named", (config, reason) => {
  const { marks, warnings } = withPrettier(config).json("adopt");
  expect(marks.count).toBe(1);
  expect(warnings).toContainEqual({
    code: "formatter-failed",
    message: `Prettier could not lay out src/a.ts, since ${reason}. Run it yourself.`,
  });
});

test.each([
  ["prettier", "Prettier"],
  ["eslint", "ESLint"],
])("%s is stopped and named when it hangs", (tool, name) => {
  const project = makeProject({ ...realTool(tool), [`${tool}.config.cjs`]: "for (;;);", "src/a.ts": SOURCE });
  const draft = { file: project.path("src/a.ts"), before: SOURCE, after: `${SOURCE}port ;\n` };
  const { files, warnings } = formatLike(project.root, [draft], 500);
  expect(files.get(draft.file).text).toBe(draft.after);
  expect(warnings.map(({ message }) => message)).toEqual([
    `${name} could not lay out src/a.ts, since it did not finish in time. Run it yourself.`,
  ]);
});

test("a file whose behaviour the formatter would change is left alone and named, and the others are marked", () => {
  const project = withPrettier('module.exports = { plugins: ["./meddle.cjs"] };', {
    "meddle.cjs": plugIn('(text) => text.includes("Unchecked") ? text.replace(".port", ".host") : text'),
    "src/b.ts": SOURCE.replaceAll(".port", ".size"),
  });
  const { status, stdout, stderr } = project.run("adopt");
  expect(status).toBe(1);
  expect(stderr).toContain("src/a.ts was left alone. Prettier would change what it does.");
  expect(stdout).toMatch(/Added 1 mark to 1 file\.\n1 new error is left:\n.*src\/a\.ts:3/);
  expect(project.read("src/a.ts")).toBe(SOURCE);
});

test("a workspace member's own Prettier and plug-in are used", () => {
  const project = makeProject({
    "package.json": { private: true, workspaces: ["src/*"] },
    "src/web/package.json": { name: "web", prettier: { plugins: ["layout"] } },
    "src/web/a.ts": SOURCE,
    ...realTool("prettier", "src/web/node_modules/prettier"),
    ...packageFiles(
      "layout",
      { "index.js": plugIn('(text) => text.replace(/^import type.*/m, "$& // types")') },
      { folder: "src/web/node_modules/layout" },
    ),
  });
  expect(project.json("adopt").warnings.map(({ code }) => code)).not.toContain("formatter-failed");
  expect(project.read("src/web/a.ts")).toContain('"soundly-typed/types"; // types');
});
