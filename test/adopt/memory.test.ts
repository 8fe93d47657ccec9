import v8 from "node:v8";
import vm from "node:vm";
import { setImmediate } from "node:timers/promises";
import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { Verdicts } from "../../src/migration/compare/verdicts.js";

v8.setFlagsFromString("--expose-gc");
const collectGarbage = vm.runInNewContext("gc");

test("remembered errors keep no program alive, since a run makes hundreds of trials", async () => {
  const verdicts = new Verdicts(ts);
  const tsconfig = { path: "tsconfig.json", options: { noLib: true, types: [] } };
  const trial = () => {
    const program = ts.createProgram([], tsconfig.options);
    const state = verdicts.stateOf(tsconfig, program, (file) => program.getSourceFile(file)?.text);
    return { state, program: new WeakRef(program) };
  };
  const { state, program } = trial();
  await setImmediate();
  collectGarbage();
  expect([program.deref() === undefined, state.affectedSince(state).has("a.ts")]).toEqual([true, false]);
});
