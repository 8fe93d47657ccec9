import { spawn } from "node:child_process";
import fs from "node:fs";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { plan } from "../../src/engine/plan.js";
import { inMemory, planPackages } from "../support/engine.js";
import { packageFiles, Scratch, scratch } from "../support/project.js";

vi.mock("node:child_process", { spy: true });

const STORE = "export interface Store { put(x: string): void; drop(x: string): void }\n";
const FITTING = `${STORE}export interface Wider extends Store { put(x: string | number): void }\n`;
const NARROWING = `${STORE}export interface Narrower extends Store { put(x: "a"): void }\n`;
const WITHDRAWN = "put(x: string): void; drop: (x: string) => void";

test("the bundled checker looks only at what the native one could not clear", () => {
  const project = scratch({
    "package.json": {},
    ...packageFiles("fitting", FITTING),
    ...packageFiles("narrowing", NARROWING),
    ...packageFiles("versioned", {
      "package.json": { name: "versioned", version: "1.0.0", typesVersions: { "<99": { "*": ["older/*"] } } },
      "index.d.ts": FITTING,
      "older/index.d.ts": FITTING.replaceAll("drop", "remove"),
    }),
  });
  project.env = { NODE_DEBUG: "soundly-typed" };
  const { stderr } = project.run("rewrite");
  expect(stderr).toContain("checked 1 statements of narrowing");
  expect(stderr).not.toContain("statements of fitting");
  expect(stderr).not.toContain("without the native checker");
});

test.each([
  ["after wide characters", `/** ${"é😀".repeat(200)} */\n${NARROWING}export type Last = Store[];`],
  ["after doc comments", `${"/** One. */\n".repeat(50)}${NARROWING}/** Two. */\nexport type Last = Store[];`],
  ["after a byte-order mark in a comment", `/* \uFEFF */ ${NARROWING}export type Last = Store[];`],
  [
    "at an earlier declaration of the interface",
    `${STORE}export interface Split extends Store { id: 1 }\nexport interface Split { put(x: "a"): void }`,
  ],
])("an error is found %s", async (_, text) => {
  expect((await planPackages({ text })).text.text).toContain(WITHDRAWN);
});

test("an error is found at a declaration in another package", async () => {
  const { host } = await planPackages({
    host: `${STORE}export interface Split extends Store { id: 1 }`,
    plugin: 'export {};\ndeclare module "../host/index" { interface Split { put(x: "a"): void } }',
  });
  expect(host.text).toContain(WITHDRAWN);
});

describe.skipIf(process.platform === "win32")("verification goes on without a native checker that", () => {
  test.each([
    ["ends at once", "exit 1"],
    ["ends after reading", "head -c 10 >/dev/null"],
    [
      "answers with an error",
      `printf 'Content-Length: 33\\r\\n\\r\\n{"id":1,"error":{"message":"no"}}'; cat >/dev/null`,
    ],
    ["never answers", "exec sleep 600"],
    ["answers with nonsense", "printf 'Content-Length: 3\\r\\n\\r\\nabc'; cat >/dev/null"],
    ["prints something else", "echo 'this executable is for another kind of machine'; cat >/dev/null"],
  ])("%s", async (_, script) => {
    vi.stubEnv("SOUNDLY_TYPED_NATIVE_TIMEOUT", "500");
    const project = scratch({});
    const nativeChecker = project.path("tsc");
    fs.writeFileSync(nativeChecker, `#!/bin/sh\n: > "$0.started"\n${script}\n`, { mode: 0o755 });
    expect((await planPackages({ text: NARROWING }, { nativeChecker })).text.text).toContain(WITHDRAWN);
    expect(project.exists("tsc.started")).toBe(true);
  });

  test("cannot be started", async () => {
    const nativeChecker = scratch({}).path("tsc");
    expect((await planPackages({ text: NARROWING }, { nativeChecker })).text.text).toContain(WITHDRAWN);
    expect(vi.mocked(spawn).mock.calls.map(([command]) => command)).toContain(nativeChecker);
  });
});

test.skipIf(process.platform === "win32")(
  "a native checker that is stuck is overtaken, and not asked again",
  async () => {
    const project = scratch({});
    const nativeChecker = project.path("tsc");
    // It opens the program, and then says no more.
    const replies = [1, { snapshot: 1, projects: [{ handle: 1 }] }].map((result, index) => {
      const answer = JSON.stringify({ id: index + 1, result });
      return `head -c 10 >/dev/null; sleep 0.2; printf 'Content-Length: ${answer.length}\\r\\n\\r\\n${answer}'`;
    });
    const script = ['echo >> "$0.log"', ...replies, "cat >/dev/null"].join("; ");
    fs.writeFileSync(nativeChecker, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    vi.stubEnv("SOUNDLY_TYPED_NATIVE_TIMEOUT", "6000");
    const cache = { directories: [project.path("cache")] };
    const library = {
      ...inMemory("typescript", { "lib.es5.d.ts": "interface Object {}" }),
      kind: "standard-library",
      settings: undefined,
    };
    const outputWith = async (keep) => {
      const store = inMemory("store", { "index.d.ts": NARROWING });
      store.settings.keep = keep;
      const { outcomeOf } = await plan({ packages: [library, store], threads: 0, nativeChecker, cache });
      return outcomeOf(store).files[0].output.toString();
    };
    expect(await outputWith([])).toContain(WITHDRAWN);
    // Other settings need a new verdict.
    expect(await outputWith(["Absent"])).toContain(WITHDRAWN);
    expect(project.read("tsc.log")).toBe("\n");
  },
);

test.each([undefined, false] as const)(
  "an error is found where another package only adds the base",
  async (nativeChecker) => {
    const { plugin } = await planPackages(
      {
        host: 'export interface Split { put(x: "a"): void }',
        plugin: `${STORE}declare module "../host/index" { interface Split extends Store {} }`,
      },
      { nativeChecker },
    );
    expect(plugin.text).toContain(WITHDRAWN);
  },
);

describe("where a file repeats type literals", () => {
  const padding = Array.from({ length: 10 }, () => "Store").join(", ");
  const schema = (name: string, type: string) => `export declare const ${name}: [${padding}, ${type}];`;
  const kinds = `${STORE}export interface Narrow { put(x: "a"): void; drop(x: string): void }
    export interface Shape<T extends Record<string, Store>> { shape: T }`;
  const [fitting, breaking] = ["{ /** Doc. */ id: Shape<{ a: Store }> }", "{ id: Shape<{ a: Narrow }> }"];
  const project = new Scratch({
    "package.json": {},
    ...packageFiles("sound", [kinds, schema("a", fitting), schema("b", fitting)].join("\n")),
    ...packageFiles(
      "inside",
      [
        kinds,
        schema("a", breaking),
        schema("b", `{ outer: ${breaking} }`),
        schema("c", `{ outer: ${breaking} }`),
        schema("d", fitting),
        schema("e", fitting),
      ].join("\n"),
    ),
    ...packageFiles("around", [kinds, schema("a", "{ a: Narrow }"), schema("b", "Shape<{ a: Narrow }>")].join("\n")),
    ...packageFiles(
      "ignored",
      [kinds, schema("a", "{\nb: 1 }"), "// @ts-ignore", schema("b", "{\nb: 1 }, Shape<{ a: Narrow }>")].join("\n"),
    ),
  });
  let log;
  beforeAll(() => {
    project.env = { NODE_DEBUG: "soundly-typed" };
    log = project.run("rewrite").stderr;
  });
  afterAll(() => project.dispose());

  test.each([
    ["sound", []],
    ["inside", ["a", "b", "c"]],
    ["around", ["b"]],
    ["ignored", ["b"]],
  ])("the statements that an error is in are checked, and no others: %s", (name, broken) => {
    const firstRound = log.split(/verify: \d+ of/)[1];
    expect([...firstRound.matchAll(new RegExp(` ${name}#(\\w)= needs`, "g"))].map(([, one]) => one)).toEqual(broken);
    expect(Number(new RegExp(`checked (\\d+) statements of ${name}`).exec(firstRound)?.[1] ?? 0)).toBe(broken.length);
    expect(project.read(`node_modules/${name}/index.d.ts`).includes(WITHDRAWN)).toBe(broken.length > 0);
  });
});
