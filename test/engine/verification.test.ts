import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { plan } from "../../src/engine/plan.js";
import { inMemory, planPackages } from "../support/engine.js";
import { packageFiles, scratch, Scratch } from "../support/project.js";

const SHAPES = "export interface Wide { id: number }\nexport interface Narrow extends Wide { name: string }\n";
const USES_SHAPES = 'import type { Narrow, Wide } from "shapes";\n';

/** One install holds every case, since packages must not disturb each other anyway. */
const project = new Scratch({
  "package.json": { name: "app" },
  ...packageFiles("shapes", SHAPES),

  ...packageFiles(
    "base",
    `${USES_SHAPES}export interface Store { put(x: Wide): void; drop(x: Wide): void; raw: any; meta: any }`,
  ),
  ...packageFiles(
    "heir",
    `${USES_SHAPES}import type { Store } from "base";
    export interface NarrowStore extends Store { put(x: Narrow): void }
    export type Rows = Store["raw"]["rows"];`,
  ),

  ...packageFiles("contract", `${USES_SHAPES}export interface Task { run(x: Wide): void }`),
  ...packageFiles("runner", 'import type { Task } from "contract";\nexport declare const Runner: new () => Task;'),

  ...packageFiles(
    "faulty",
    `${USES_SHAPES}import type { Gone } from "not-installed";
    export interface Old { size: string; take(x: Wide): Gone; give(x: Wide): void }
    export interface Wrong extends Old { size: number }
    export interface Right extends Old { take(x: Narrow): Gone }`,
  ),

  ...packageFiles("versioned", `${USES_SHAPES}export interface Port { send(x: Wide): void }`, { version: "2.0.0" }),
  ...packageFiles("versioned", `${USES_SHAPES}export interface Port { send(x: Wide): void }`, {
    folder: "node_modules/old-user/node_modules/versioned",
  }),
  ...packageFiles(
    "old-user",
    `${USES_SHAPES}import type { Port } from "versioned";
    export interface NarrowPort extends Port { send(x: Narrow): void }`,
  ),

  ...packageFiles(
    "runner-one",
    `declare class Suite { add(x: string | number): void; skip(x: string | number): void }
    declare class TextSuite extends Suite { add(x: string): void }`,
  ),
  ...packageFiles(
    "runner-two",
    `declare class Suite { only(x: string | number): void }
    declare class OnlySuite extends Suite { only(x: string): void }`,
  ),

  ...packageFiles("list", "export interface List<T> { indexOf(item: T, from?: number): number }"),
  ...packageFiles(
    "list-user",
    'import type { List } from "list";\nexport interface NarrowList extends List<string> { indexOf(item: "a"): number }',
  ),
  ...packageFiles("list-shim", 'declare module "list" { interface List<T> { first: T } }\ndeclare const shim: any;'),

  ...packageFiles(
    "host",
    "export interface Hooks { own(x: string): void; config: any }\nexport declare enum Stage { A, B }",
  ),
  ...packageFiles(
    "plugin-a",
    `import "host";
    declare module "host" { interface Hooks { on(x: string): void; config: any; state: any; alone(x: string): void } }`,
  ),
  ...packageFiles(
    "plugin-b",
    `import "host";
    declare module "host" { interface Hooks { on(x: number): void } namespace Stage { function parse(): Stage } }`,
  ),
  "src/augment.ts": 'import "host";\ndeclare module "host" { interface Hooks { state: any } }\n',

  ...packageFiles("dual", {
    "index.d.ts": 'import type { A } from "./part.js";\nexport interface B extends A { m(x: "a"): void; n: any }\n',
    "index.d.cts": 'import type { A } from "./part.cjs";\nexport interface B extends A { m(x: "a"): void; n: any }\n',
    "part.d.ts": "export interface A { m(x: string): void; k(x: string): void }\n//# sourceMappingURL=part.d.ts.map",
    "part.d.cts": "export interface A { m(x: string): void; k(x: string): void }\n//# sourceMappingURL=part.d.cts.map",
  }),

  ...packageFiles("legacy", {
    "package.json": { name: "legacy", version: "1.0.0", typesVersions: { "<5.0": { "*": ["ts4/*"] } } },
    "index.d.ts": "interface Legacy<T> { load(x: T): void }\ndeclare const legacy: any;",
    "ts4/index.d.ts": "interface Legacy { load(x: string): void }\ndeclare const legacy: any;",
  }),

  ...packageFiles("layered", {
    "package.json": { name: "layered", version: "1.0.0", typesVersions: { "<99": { "*": ["older/*"] } } },
    "index.d.ts": '/// <reference path="./common.d.ts" />\n',
    "common.d.ts": "interface Layer { push(x: string): void; pull(x: string): void }",
    "older/index.d.ts": '/// <reference path="../common.d.ts" />\n/// <reference path="./extra.d.ts" />\n',
    "older/extra.d.ts": 'interface OldLayer extends Layer { push(x: "a"): void }',
  }),

  ...packageFiles("extended", {
    "index.d.ts": "export interface Bus { id: string }",
    "unimported.d.ts": `export {};
      declare module "./index.js" { interface Bus { emit(x: string): void; peek(x: string): void } }`,
  }),
  ...packageFiles(
    "bus-user",
    'import type { Bus } from "extended";\nexport interface TextBus extends Bus { emit(x: "a"): void }',
  ),

  ...packageFiles(
    "matcher",
    `export interface Reply { body: any; status: any }
    type BodyOf<R> = R extends { body: infer B } ? B : never;
    type Text<S extends string> = S;
    export type Body = Text<BodyOf<Reply>>;`,
  ),
});

const keptBy = new Map();
beforeAll(() => expect(project.run("rewrite").status).toBe(0));
afterAll(() => project.dispose());

const read = (name: string, file = "index.d.ts") => project.read(`node_modules/${name}/${file}`);
function kept(name: string) {
  if (!keptBy.has(name)) keptBy.set(name, project.run("diff", name).stdout);
  return keptBy.get(name);
}

describe("an edit that breaks another package", () => {
  test("is withdrawn alone, and names the declaration that needed it", () => {
    expect(read("base")).toContain("put(x: Wide): void; drop: (x: Wide) => void; raw: any; meta: unknown");
    expect(kept("base")).toContain("NarrowStore in heir");
    expect(kept("base")).toContain("Rows in heir");
  });

  test("is withdrawn only from the version that needs it", () => {
    expect(read("old-user/node_modules/versioned")).toContain("send(x: Wide): void");
    expect(read("versioned")).toContain("send: (x: Wide) => void");
  });
});

test("an interface that another package constructs keeps its methods", () => {
  expect(read("contract")).toContain("run<_S = unknown>(");
});

test("errors that were there neither stop the rewrite nor hide new damage", () => {
  expect(read("faulty")).toContain("take(x: Wide): Gone; give: (x: Wide) => void");
});

test("packages whose globals conflict are each verified", () => {
  expect(read("runner-one")).toContain("add(x: string | number): void; skip<_S");
  expect(read("runner-two")).toContain("only(x: string | number): void");
});

test("a package is verified with the files that it imports, though an unrelated one declares the same module", () => {
  expect(read("list")).toContain("indexOf(item: T, from?: number): number");
  expect(kept("list")).toContain("NarrowList in list-user");
});

describe("merged declarations", () => {
  test("keep overloads that two packages add without knowing of each other", () => {
    expect(read("plugin-a")).toContain("on(x: string): void");
    expect(read("plugin-b")).toContain("on(x: number): void");
    expect(read("plugin-a")).toContain("alone: (x: string) => void");
  });

  test("change an any together, or not at all if the project declares it too", () => {
    expect(read("host")).toContain("config: unknown");
    expect(read("plugin-a")).toContain("config: unknown; state: any");
  });

  test("keep an enum to which another package adds a value", () => {
    expect(read("host")).toContain("enum Stage { A, B }");
  });
});

test("copies for each module format get the same edits", () => {
  expect(read("dual", "index.d.cts")).toContain(
    '"./part.cjs";\nexport interface B extends A { m: (x: "a") => void; n: unknown }',
  );
  for (const file of ["part.d.ts", "part.d.cts"])
    expect(read("dual", file)).toContain("m(x: string): void; k: (x: string) => void");
});

test("a folder for older compilers is rewritten apart from the rest", () => {
  expect(read("legacy")).toContain("load: (x: T) => void }\ndeclare const legacy: unknown");
  expect(read("legacy", "ts4/index.d.ts")).toContain("load: (x: string) => void }\ndeclare const legacy: unknown");
});

test("a folder that the compiler reads is verified with the files that it takes from the rest of its package", () => {
  expect(read("layered", "common.d.ts")).toContain("push(x: string): void; pull: (x: string) => void");
});

test("a package is verified with the augmentations in files that nothing imports", () => {
  expect(read("extended", "unimported.d.ts")).toContain("emit(x: string): void; peek: (x: string) => void");
});

test("an error that cannot be traced is searched for, and costs one edit", () => {
  expect(read("matcher")).toContain("body: any; status: unknown");
});

test("everything still compiles together", () => {
  const names = ["heir", "runner", "old-user", "runner-one", "plugin-a", "plugin-b", "dual", "legacy", "matcher"];
  project.write({
    "src/all.ts": names.map((name) => `import "${name}";\n`).join(""),
    "tsconfig.json": {
      compilerOptions: { strict: true, noEmit: true, skipDefaultLibCheck: true, module: "preserve", lib: ["es2022"] },
    },
  });
  expect(project.tsc()).toEqual([]);
});

test("a package that crashes the compiler loses all its edits, is reported, and does not disturb the others", async () => {
  // Deep enough for this thread's stack, which is far smaller than a worker's.
  const links = Array.from({ length: 6000 }, (_, index) => `type Link${index} = keyof Link${index + 1};`);
  const text = `${links.join("\n")}\ninterface Link6000 { value: any }\nexport interface Use extends Link6000 { value: () => Link0; other(x: string): void }\nexport interface More extends Use { other(x: "a"): void; value: () => never }\n`;
  const { abyss, calm } = await planPackages(
    { abyss: text, calm: "export declare const value: any;" },
    { nativeChecker: false },
  );
  expect(abyss.withdrawnFor).toMatch(/a compiler failure.* in abyss/);
  expect(abyss.text).toBe(text);
  expect(calm.text).toContain("value: unknown");
});

test("a function whose body a bundler left in a declaration file gets no result type", async () => {
  const helper = "function merge(all) { return Object.freeze(all); }";
  const { bundled } = await planPackages({ bundled: `${helper}\nexport declare const value: any;` });
  expect(bundled.text).toBe(`${helper}\nexport declare const value: unknown;`);
  expect(bundled.kept.map(({ reason }) => reason)).not.toContain("needed-by");
});

test.each([undefined, false] as const)(
  "an overload that a stranger adds to a global does not hide an error, with native checker %s",
  async (nativeChecker) => {
    const { runtime } = await planPackages(
      {
        polyfill: `interface Console { assert(condition?: boolean, message?: string, ...data: any[]): void }
          interface Store { put(x: string): void }
          interface Narrower extends Store { put(x: "a"): void }`,
        runtime: `declare class OwnConsole { assert(condition?: unknown, ...data: any[]): void }
          interface Console extends OwnConsole {}`,
      },
      { nativeChecker, otherHosts: [] },
    );
    expect(runtime.kept).toContainEqual(expect.objectContaining({ name: "OwnConsole.assert", reason: "needed-by" }));
  },
);

describe("an augmentation that a project need not load does not hide an error", () => {
  const CORE = `export interface Registry {}
    export type Value = keyof Registry extends never ? any : Registry[keyof Registry];
    export interface Adapter { zoneOf(value: Value | null): string; format(value: Value): string }`;
  const adding = (member: string, more = "") =>
    `import type { Adapter } from "./index";\n${more}\ndeclare module "./index" { interface Registry { ${member} } }`;
  const rewrite = async (files) => {
    const pickers = inMemory("pickers", files);
    return (await plan({ packages: [pickers], threads: 0 })).outcomeOf(pickers).files[0].output.toString();
  };
  const EXPECTED = "zoneOf(value: Value | null): string; format: (value: Value) => string";

  test("in another file that adds to the same type", async () => {
    const heir = "export interface Dates extends Adapter { zoneOf: (value: Date) => string }";
    const files = { "index.d.ts": CORE, "dates.d.ts": adding("date: Date", heir), "loose.d.ts": adding("a: [any][0]") };
    expect(await rewrite(files)).toContain(EXPECTED);
  });

  test("that shows only when two of the others are loaded together", async () => {
    const heir = "export interface Dates extends Adapter { zoneOf: (value: Date | null) => string }";
    const files = {
      "index.d.ts": CORE,
      "dates.d.ts": adding("date: Date", heir),
      "texts.d.ts": adding("text: string"),
      "moments.d.ts": adding("moment: Moment", 'import type { Moment } from "not-installed";'),
    };
    expect(await rewrite(files)).toContain(EXPECTED);
  });

  test("in the rest of the package, if it imports something that is not installed", async () => {
    const files = {
      "index.d.ts": `${CORE}\nexport interface Plain extends Adapter { zoneOf: (value: Value) => string }`,
      "dates.d.ts": adding("date: Date"),
      "moments.d.ts": adding("moment: Moment", 'import type { Moment } from "not-installed";'),
    };
    expect(await rewrite(files)).toContain(EXPECTED);
  });
});

test.each([
  ["a type alias", "type Args = [any, string];"],
  ["a member, as a method and as a property", undefined],
])("two packages that each ship a namespace with %s are both rewritten", async (_, alias) => {
  const namespace = (check: string) =>
    `declare namespace Asserts { ${alias ?? ""} interface Base { put(x: string): void }
    interface Assertion extends Base { ${check}; put(x: string | number): void } }`;
  const { library, runner } = await planPackages(
    {
      library: `${namespace("check(): void")}\ndeclare const actual: any;`,
      runner: `${namespace(alias ? "check(): void" : "check: () => void")}\ndeclare const subject: any;`,
    },
    { nativeChecker: false },
  );
  expect([library.withdrawnFor, runner.withdrawnFor]).toEqual([undefined, undefined]);
  expect([library.text, runner.text]).toEqual([
    expect.stringContaining("actual: unknown"),
    expect.stringContaining("subject: unknown"),
  ]);
});

describe.each([undefined, false] as const)("with native checker %s, an error is found", (nativeChecker) => {
  test("in a member that another package's index signature covers", async () => {
    const { host } = await planPackages(
      {
        plugin: '/// <reference path="../host/index.d.ts" />\ninterface Own { id: 1 }\ninterface Handlers { own: Own }',
        host: "interface Handler { [key: string]: any }\ninterface Handlers { [name: string]: Handler }",
      },
      { nativeChecker },
    );
    expect(host.text).toContain("[key: string]: any");
  });

  test("between two packages that share a global interface and never import each other", async () => {
    const { runtime } = await planPackages(
      {
        runtime: "declare namespace Host { interface Loader { cache: any; main: any } }",
        bundler: `interface Cached { cache: { size: number } }
          declare namespace Host { interface Loader extends Cached {} }`,
      },
      { nativeChecker },
    );
    expect(runtime.text).toContain("cache: any; main: unknown");
  });
});

test("an overload that a stranger adds to a global base does not hide an error", async () => {
  const { store } = await planPackages(
    {
      stranger: `interface Emitter { on(event: number): void }
        interface Loud { say(x: string): void }\ninterface Louder extends Loud { say(x: "a"): void }`,
      store: `interface Emitter { on(event: string): void }\ndeclare const Emitter: new () => Emitter;
        interface Store extends Emitter { on(event: "saved" | 1): void }`,
    },
    { nativeChecker: false },
  );
  expect(store.text).not.toContain("_S");
});

test.each([
  ["an interface", "export interface Reply extends Web.Reply"],
  ["a class", "export declare class Reply implements Web.Reply"],
])("a member of %s stays any where a stranger gives its global base that member", async (_, heir) => {
  const { server } = await planPackages({
    server: `declare global { namespace Web { interface Reply {} } }
          ${heir} { locals: any; body: any }`,
    stranger: "declare namespace Web { interface Reply { locals: { language: string } } }",
  });
  expect(server.text).toContain("locals: any; body: unknown");
});

test("a package is not checked beside a plug-in for another version of itself", () => {
  const query = (type) =>
    `export {}; declare global { interface Query extends Record<"find", unknown> { find(by: ${type}): void } }`;
  const both = scratch({
    "package.json": { name: "app" },
    ...packageFiles("query", query("string"), { version: "2.0.0" }),
    ...packageFiles("query", query("number"), { folder: "node_modules/effects/node_modules/query" }),
    ...packageFiles("effects", 'import "query";\ndeclare global { interface Query { fade: boolean } }'),
  });
  expect(JSON.parse(both.run("rewrite", "--json").stdout).warnings).toEqual([]);
  expect(both.read("node_modules/query/index.d.ts")).toContain("find: (by: string) => void");
});

test("two bases that disagree about more members than there are rounds lose only those edits", async () => {
  const members = Array.from({ length: 20 }, (_, index) => `m${index}: any;`).join(" ");
  const kept = { ...inMemory("kept", { "index.d.ts": `export interface Left { ${members} }` }), settings: undefined };
  const text = `import type { Left } from "../kept/index.js";
    export declare class Right { ${members} other: any }
    export interface Both extends Left, Right {}`;
  const mixed = inMemory("mixed", { "index.d.ts": text });
  const { withdrawnFor, files } = (await plan({ packages: [kept, mixed], threads: 0 })).outcomeOf(mixed);
  expect(withdrawnFor).toBeUndefined();
  expect(files[0].output.toString()).toBe(text.replace("other: any", "other: unknown"));
});
