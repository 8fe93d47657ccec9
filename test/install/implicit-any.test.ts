// Only under `noImplicitAny` does a function take its parameter types from a type with two signatures.
import { expect, test } from "vitest";
import { packageFiles } from "../support/project.js";
import { rewriteIn, sample } from "./sample.js";

const EVENTS = `export declare function onAny(listener: (data: any) => void): void;
export declare function onKeyed(listener: (key: string, data: any) => void): void;`;
const MAIN = `import { onAny, onKeyed } from "events-library";
onAny((data) => data.id);
onKeyed((_key, data) => data.id);
onKeyed((key) => key.misspelt);`;
const tsconfig = (noImplicitAny: boolean) => ({
  "tsconfig.json": {
    compilerOptions: { strict: true, noImplicitAny, noEmit: true, module: "preserve", lib: ["es5"], types: [] },
  },
});

test("with noImplicitAny off, a callback keeps the types of its other parameters", async () => {
  const project = sample({ ...packageFiles("events-library", EVENTS), "main.ts": MAIN, ...tsconfig(true) });
  await rewriteIn(project);
  expect(project.tsc()).toEqual(["main.ts:2 TS18046", "main.ts:3 TS18046", "main.ts:4 TS2339"]);

  project.write(tsconfig(false));
  expect(project.run("status").status).toBe(1);
  await rewriteIn(project);
  expect(project.tsc()).toEqual(["main.ts:2 TS18046", "main.ts:4 TS2339"]);
});
