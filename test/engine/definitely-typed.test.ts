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
