import fse from "fs-extra";
import { expect, test } from "vitest";
import { REPOSITORY, scratch } from "../support/project.js";

test("a checkout laid out from installed @types packages is rewritten folder by folder, and still compiles", () => {
  const checkout = scratch({
    // Two folders that declare the same global, one of which narrows a real package's method.
    "types/first/index.d.ts": "declare class Clash { take(x: string | number): void }\ndeclare const clash: any;",
    "types/second/index.d.ts": `/// <reference types="node" />
      declare class Clash { give(x: string | number): void }
      interface OnlyLines extends NodeJS.ReadableStream { setEncoding(encoding: "utf8"): this }`,
    "types/second/v1/index.d.ts": "declare class Clash { old(x: string): any }",
  });
  for (const name of ["node", "fs-extra", "jsonfile"]) {
    fse.copySync(`${REPOSITORY}/node_modules/@types/${name}`, checkout.path(`types/${name}`), { dereference: true });
  }
  fse.copySync(`${REPOSITORY}/node_modules/undici-types`, checkout.path("node_modules/undici-types"), {
    dereference: true,
  });
  const before = checkout.tree();

  expect(checkout.run("rewrite", "types", "--out", "../out/types").status).toBe(0);

  expect(checkout.tree()).toEqual(before);
  const read = (file: string) => checkout.read(`../out/types/${file}`);
  expect(read("first/index.d.ts")).toContain("take<_S = unknown>(");
  expect(read("second/index.d.ts")).toContain("give<_S = unknown>(");
  expect(read("second/v1/index.d.ts")).toContain("): unknown }");
  expect(read("node/globals.d.ts")).toContain("setEncoding(encoding: BufferEncoding): this;");
  expect(read("node/globals.d.ts")).toContain("unpipe: (");

  checkout.link("../out/node_modules/undici-types", "node_modules/undici-types");
  checkout.write({
    "../out/use.ts": 'import { readJsonSync } from "fs-extra";\nreadJsonSync("a.json").name;\n',
    "../out/tsconfig.json": {
      compilerOptions: {
        strict: true,
        noEmit: true,
        skipDefaultLibCheck: true,
        module: "preserve",
        lib: ["es2022"],
        typeRoots: ["types"],
        types: ["node", "second"],
        paths: { "*": ["./types/*"] },
      },
      files: ["use.ts"],
    },
  });
  expect(checkout.tsc(["-p", "../out"])).toEqual(["../out/use.ts:2 TS2571"]);
});

test("an import means the current version of a package, or the one that the importer's paths name", () => {
  const checkout = scratch({
    "types/server/index.d.ts": "export interface Auth { strategy(name: string): void; test(name: string): void }",
    "types/server/v1/index.d.ts": 'declare module "server" { interface Auth { legacy(name: string): void } }',
    "types/login/index.d.ts": 'import "server";\ndeclare module "server" { interface Auth { strategy(id: 1): void } }',

    "types/events/index.d.ts": "export interface Events { on(name: string): void; off(name: string): void }",
    "types/events/test/own.ts": 'import "events";\ndeclare module "events" { interface Events { on(id: 1): void } }',

    "types/words/index.d.ts": "export interface Backend { read(key: string): void }",
    "types/words/v2/index.d.ts": "export interface Backend { read(key: string): void; save(key: string): void }",
    "types/cookies/index.d.ts":
      'import { Backend } from "words";\nexport interface Jar extends Backend { read(key: "a"): void }',
    "types/cookies/tsconfig.json": { compilerOptions: { baseUrl: "../", paths: { words: ["words/v2"] } } },
  });

  expect(checkout.json("rewrite", "types").warnings.map(({ code }) => code)).toEqual(["loose-files"]);
  expect(checkout.read("types/server/index.d.ts")).toContain("strategy(name: string): void; test: (");
  expect(checkout.read("types/events/index.d.ts")).toContain("on(name: string): void; off: (");
  expect(checkout.read("types/words/v2/index.d.ts")).toContain("read(key: string): void; save: (");
  expect(checkout.read("types/words/index.d.ts")).toContain("read: (");
});
