// A plain rewrite works out what the project can import without a compiler. Here the compiler says what it really reads.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { SCOPES } from "../../src/project/config/schema.js";
import { discover } from "../../src/project/discover/discover.js";
import { findProject } from "../../src/project/discover/project.js";
import { Importable } from "../../src/project/importable/importable.js";
import { needsOf } from "../../src/project/importable/needs.js";
import { installCompilers, pinned } from "../lib/compilers.js";
import { packageFiles, scratch } from "../support/project.js";

beforeAll(installCompilers);

const ANY = "export declare const value: any;\n";
const pkg = (name, fields, files) =>
  packageFiles(name, { "package.json": { name, version: "1.0.0", ...fields }, ...files });
const tsconfig = (compilerOptions, fields = {}) => ({
  "tsconfig.json": {
    compilerOptions: { module: "preserve", types: [], ...compilerOptions },
    include: ["src"],
    ...fields,
  },
});
const main = (text) => ({ "src/main.ts": text });
/** No import of its name leads to this file. */
const SEALED = pkg("a", { exports: "./index.js" }, { "index.d.ts": "", "inner/hidden.d.ts": ANY });
const HIDDEN = "a/inner/hidden.d.ts";
const ALIASED = { ...SEALED, ...main('import { value } from "x/hidden";') };
const DUAL = pkg(
  "dual",
  { exports: { import: "./esm.mjs", require: "./cjs.cjs" } },
  { "esm.d.mts": ANY, "cjs.d.cts": ANY },
);
const B = packageFiles("b", ANY);

const CASES = {
  "${configDir} in paths": [
    HIDDEN,
    { ...ALIASED, ...tsconfig({ paths: { "x/*": ["${configDir}/node_modules/a/inner/*"] } }) },
  ],
  "${configDir} in typeRoots": [
    "a/inner/index.d.ts",
    {
      ...pkg("a", {}, { "inner/index.d.ts": ANY }),
      ...main(""),
      ...tsconfig({ typeRoots: ["${configDir}/node_modules/a"], types: ["inner"] }),
    },
  ],
  "paths under baseUrl": [
    HIDDEN,
    { ...ALIASED, ...tsconfig({ baseUrl: "src", paths: { "x/*": ["../node_modules/a/inner/*"] } }) },
  ],
  "a baseUrl in node_modules": [
    HIDDEN,
    { ...ALIASED, ...tsconfig({ baseUrl: "node_modules", paths: { "x/*": ["a/inner/*"] } }) },
  ],
  "a base of any name": [
    HIDDEN,
    {
      ...ALIASED,
      "config/base.json": { compilerOptions: { paths: { "x/*": ["../node_modules/a/inner/*"] } } },
      ...tsconfig({}, { extends: "./config/base.json" }),
    },
  ],
  "files in a base": [
    HIDDEN,
    {
      ...SEALED,
      ...main(""),
      "config/base.json": { files: ["../node_modules/a/inner/hidden.d.ts"] },
      ...tsconfig({}, { extends: "./config/base.json" }),
    },
  ],
  ...Object.fromEntries(
    ["./strict.json", "strict"].map((field) => [
      `a package's tsconfig field of ${field}`,
      [
        "b/index.d.ts",
        {
          ...B,
          ...pkg(
            "base",
            { tsconfig: field, main: "index.js" },
            { "index.js": "", "strict.json": { compilerOptions: { types: ["b"] } } },
          ),
          ...main(""),
          "tsconfig.json": { extends: "base", compilerOptions: { module: "preserve" }, include: ["src"] },
        },
      ],
    ]),
  ),
  moduleSuffixes: [
    "a/part.ios.d.ts",
    {
      ...pkg(
        "a",
        { exports: "./index.js" },
        { "index.d.ts": 'export * from "./part";', "part.d.ts": ANY, "part.ios.d.ts": ANY },
      ),
      ...main('import { value } from "a";'),
      ...tsconfig({ moduleSuffixes: [".ios", ""] }),
    },
  ],
  "no module": [
    HIDDEN,
    { ...SEALED, ...main('import { value } from "a/inner/hidden";'), ...tsconfig({ module: undefined }) },
  ],
  "no module, and a package with two entries": [
    "a/old.d.ts",
    {
      ...pkg("a", { types: "old.d.ts", exports: "./new.js" }, { "old.d.ts": ANY, "new.d.ts": ANY }),
      ...main('import { value } from "a";'),
      ...tsconfig({ module: undefined }),
    },
  ],
  "resolution-mode before types": [
    "b/index.d.ts",
    { ...B, ...main('/// <reference resolution-mode="require" types="b" />'), ...tsconfig({}) },
  ],
  "the development JSX runtime": [
    "view/jsx-dev-runtime.d.ts",
    {
      ...packageFiles("view", { "jsx-runtime.d.ts": ANY, "jsx-dev-runtime.d.ts": ANY }),
      "src/main.tsx": "/** @jsxImportSource view */\nexport const a = <a />;",
      ...tsconfig({ jsx: "react-jsxdev" }),
    },
  ],
  "types in .tsx": [
    "b/index.d.ts",
    {
      ...B,
      ...pkg("a", { types: "main.tsx" }, { "main.tsx": 'export * from "b";' }),
      ...main('import { value } from "a";'),
      ...tsconfig({ jsx: "preserve" }),
    },
  ],
  ...Object.fromEntries(
    Object.entries({
      "import = require": main('import dual = require("dual");'),
      "a .cts source": { "src/main.cts": 'import "dual";' },
      "resolution-mode": main('import type {} from "dual" with { "resolution-mode": "require" };'),
      "a package that says it is CommonJS": {
        ...main('import "a";'),
        ...pkg("a", { type: "commonjs" }, { "index.d.ts": 'import "dual";' }),
        ...tsconfig({ module: "esnext", moduleResolution: "bundler" }),
      },
      "Node's resolution": { ...main('import "dual";'), ...tsconfig({ module: "nodenext" }) },
    }).map(([name, files]) => [name, ["dual/cjs.d.cts", { ...DUAL, ...tsconfig({}), ...files }]]),
  ),
  "a linked source folder": [
    "b/index.d.ts",
    { ...B, "../elsewhere/part.ts": 'import { value } from "b";', ...main(""), ...tsconfig({}) },
  ],
};

test.each(Object.entries(CASES))("a rewrite reads what tsc reads with %s", async (_, [telling, files]) => {
  const project = scratch({
    "package.json": { dependencies: { typescript: "5" } },
    ...packageFiles("typescript", { "lib/lib.es5.d.ts": "" }, { version: "5.9.3" }),
    ...files,
  });
  if (fs.existsSync(project.path("../elsewhere"))) project.link("src/shared", "../elsewhere");
  const listed = project.exec(process.execPath, [
    path.join(pinned("typescript-5.9"), "bin/tsc"),
    "--listFilesOnly",
    "--noLib",
  ]);
  const read = listed.stdout
    .split("\n")
    .filter((file) => file.startsWith(project.path("node_modules")) && /\.d\.[cm]?ts$/.test(file));
  expect(read).toContain(project.path(`node_modules/${telling}`));

  const found = await findProject(project.root);
  const discovery = discover(found);
  for (const scope of SCOPES) {
    const { files: covered } = new Importable(found, discovery, needsOf(found, discovery), scope);
    expect(
      read.filter((file) => !covered.has(file)),
      scope,
    ).toEqual([]);
  }
});
