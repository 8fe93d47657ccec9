import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { plan } from "../../src/engine/plan.js";
import { hasDerivedEnum } from "../../src/project/discover/own-enums.js";
import { installCompilers, pinned } from "../lib/compilers.js";
import { inMemory } from "../support/engine.js";
import { packageFiles, Scratch, scratch } from "../support/project.js";

const ENUMS = `
export declare enum Status { Active = 0, Paused = 1, Closed = 2 }
export declare enum Colour { Red = 0, Green = 1 }
export declare const enum Level { Low = 10, High = 20 }
export declare enum Code { Ok = 200, Gone = 410, Teapot = 418 }
export declare enum Relayed { Near = 5, Far = 6 }
export declare enum Held { First = 7, Second = 9 }
export declare const enum Open { First = 1 }
`;
const TAKER = `
import { Code, Level, Open, Status } from "ENUMS";
export interface Options { status: Status }
export declare function set(status: Status): void;
export declare function configure(options: Options): void;
export declare function log(level: Level, code?: Code, open?: Open): void;
`;

/** The table of docs/enums.md. A line fails under the encodings that its comment names, and `before` the rewrite. */
const TABLE = `
import { Code, Colour, Level, Open, Status } from "ENUMS";
import { configure, log, type Options, set } from "TAKER";
declare const n: number;
declare const labels: Record<Status, string>;
set(n); // by-name inputs
configure({ status: n }); // by-name inputs
export const assigned: Status = n; // by-name
set(Colour.Green); // before inputs
let widened = Status.Active;
widened = Status.Paused; // by-name
[Status.Active, Status.Paused].includes(n); // by-name
log(n); // by-name inputs
log(Level.Low, n); // by-name inputs
export const key = (options: Options) => labels[options.status]; // inputs
export function exhaustive({ status }: Options): 1 { switch (status) { case Status.Active: case Status.Paused: case Status.Closed: return 1; } } // inputs
export const annotated = (options: Options) => labels[options.status as Status];
export const tested: Status | undefined = n in Status ? (n as Status) : undefined;
set(n in Status ? (n as Status) : Status.Active);
log([Level.Low, Level.High].find((member) => member === n) ?? Level.Low);
set(Status.Closed);
configure({ status: Status.Paused });
log(Level.High, Code.Gone, Open.Added);
declare module "ENUMS" { const enum Open { Added = 7 } }
`;
/** No JavaScript stands behind the packages, so this crashes if an import is kept. */
const DERIVED = `
import { Code as Theirs } from "ENUMS";
import { Passed } from "./barrel.js";
enum Mine { Ok = Theirs.Ok, Far = Passed.Far }
declare const console: { log(...values: unknown[]): void };
console.log(Mine.Ok, Mine.Far);
`;
const PUBLISHED = `
import { Held, Status } from "ENUMS";
const held = Held["Second"];
export enum Copy { Second = held + 1 }
export function reply(status = Status.Active) { return status; }
export const statuses = Status;
`;

describe("both encodings", () => {
  const ENCODINGS = ["by-name", "inputs"];
  const filesFor = (encoding) => {
    const fill = (text) => text.replaceAll("ENUMS", encoding).replaceAll("TAKER", `${encoding}-taker`);
    return {
      ...packageFiles(encoding, ENUMS),
      ...packageFiles(`${encoding}-taker`, fill(TAKER)),
      [`${encoding}/table.ts`]: fill(TABLE),
      [`${encoding}/derived.ts`]: fill(DERIVED),
      [`${encoding}/barrel.ts`]: fill('export { Relayed as Passed } from "ENUMS";'),
      [`${encoding}/published.ts`]: fill(PUBLISHED),
    };
  };
  const options = { strict: true, declaration: true, skipDefaultLibCheck: true, rootDir: ".", types: [] };
  const project = new Scratch({
    "package.json": { type: "module" },
    "soundly-typed.config.json": { overrides: { inputs: { transforms: { enums: "inputs" } } } },
    "tsconfig.json": {
      compilerOptions: { ...options, module: "nodenext", target: "es2022", lib: ["es2022"] },
      include: ENCODINGS,
    },
    ...Object.assign({}, ...ENCODINGS.map(filesFor)),
  });
  afterAll(() => project.dispose());

  const VERSIONS = ["5.9", "6.0", "7.1"];
  const compile = (version, stage) => {
    const compiler = path.join(pinned(`typescript-${version}`), "bin/tsc");
    const errors = project.tsc(["--outDir", `.${stage}/${version}`], compiler);
    return [...new Set(errors.map((error) => error.split(" ")[0]))];
  };
  const linesMarked = (markerOf) =>
    ENCODINGS.flatMap((encoding) =>
      TABLE.split("\n").flatMap((line, index) =>
        line.split("// ")[1]?.includes(markerOf(encoding)) ? `${encoding}/table.ts:${index + 1}` : [],
      ),
    );

  const errors = {};
  beforeAll(() => {
    installCompilers();
    for (const version of VERSIONS) errors[version] = { before: compile(version, "before") };
    expect(project.run("rewrite").status).toBe(0);
    for (const version of VERSIONS) errors[version].after = compile(version, "after");
  });

  describe.each(VERSIONS)("on TypeScript %s", (version) => {
    test("exactly the marked lines fail", () => {
      expect(errors[version].before).toEqual(linesMarked(() => "before"));
      expect(errors[version].after).toEqual(linesMarked((encoding) => encoding));
    });

    test("the JavaScript is the same, and runs", () => {
      const emitted = (stage) => project.tree(`.${stage}/${version}`, (file) => file.endsWith(".d.ts"));
      expect(emitted("after")).toEqual(emitted("before"));
      for (const encoding of ENCODINGS) {
        const { stdout } = project.exec(process.execPath, [`.after/${version}/${encoding}/derived.js`]);
        expect(stdout).toBe("200 6\n");
      }
    });

    test("emitted declarations change only by name", () => {
      const published = (stage, encoding) => project.read(`.${stage}/${version}/${encoding}/published.d.ts`);
      expect(published("after", "inputs")).toBe(published("before", "inputs"));
      expect(published("after", "by-name")).toContain("reply(status?: 0)");
    });
  });

  test("an enum is closed by name again once the project takes no value from it", () => {
    expect(project.read("node_modules/by-name/index.d.ts")).toContain("enum Code {");
    project.remove("by-name/derived.ts");
    expect(project.run("status").status).toBe(1);
    project.run("rewrite");
    expect(project.read("node_modules/by-name/index.d.ts")).toContain("type Code = 200 | 410 | 418");
    expect(project.read("node_modules/by-name-taker/index.d.ts")).toContain("code?: Code,");
  });
});

describe("the package that takes an enum", () => {
  const rewriteTaker = async (settingsOfEnum, { compiler = "6.0.3", cache = undefined } = {}) => {
    const home = inMemory("home", { "index.d.ts": "export declare enum E { A = 0, B = 1 }" });
    home.settings = settingsOfEnum && { ...home.settings, ...settingsOfEnum };
    const taker = inMemory("taker", { "index.d.ts": 'export declare function set(e: import("../home").E): void;' });
    const library = {
      ...inMemory("typescript", { "lib.es5.d.ts": "type NoInfer<T> = intrinsic;" }),
      kind: "standard-library",
      version: compiler,
      settings: undefined,
    };
    const { outcomeOf } = await plan({ packages: [library, home, taker], threads: 0, cache });
    return { isClosed: outcomeOf(taker).files[0].closed.length > 0, kept: outcomeOf(home).files[0].kept };
  };
  const inputs = { transforms: { enums: "inputs" } };

  test("follows the settings of the package that declares it, also through the cache", async () => {
    const cache = { directories: [scratch().root] };
    const closed = [];
    for (const settings of [inputs, {}, { ...inputs, keep: ["E"] }, { transforms: { enums: false } }, undefined])
      closed.push((await rewriteTaker(settings, { cache })).isClosed);
    expect(closed).toEqual([true, false, false, false, false]);
  });

  test("stays open for a compiler without NoInfer, and the enum says why", async () => {
    expect(await rewriteTaker(inputs, { compiler: "5.3.3" })).toEqual({
      isClosed: false,
      kept: [expect.objectContaining({ name: "E", reason: "old-compiler" })],
    });
  });
});

test.each([
  ["enum A { X = B.X }", true],
  ["export const enum A {\n  // it's } here\n  X = 1,\n  Y = (limit + 1),\n}", true],
  ['enum A { X = "}", /* } */ Y = B["Y"] }', true],
  ["enum A { X = `${B.X}` }", true],
  ["enum A { X, Y = 0xff, Z = 1e3, W = -1.5 }\nconst b = c;", false],
  ["enum A { X = 'a, b = c', Y = \"y\", Z = `z` // = B.X\n}", false],
])("whether %j may take a value from another enum", (text, expected) => {
  expect(hasDerivedEnum(text)).toBe(expected);
});
