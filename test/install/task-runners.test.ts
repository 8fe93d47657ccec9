import { expect, test } from "vitest";
import { init, remove } from "../../dist/src/commands/init/init.js";
import { scratch } from "../support/project.js";

const CONFIG = "soundly-typed.config.json";
const ENTRY = `{workspaceRoot}/${CONFIG}`;
const NESTED = { futureFlags: { globalConfiguration: true } };

async function initialised(file, settings) {
  const project = scratch({ "package.json": { devDependencies: { "soundly-typed": "*" } }, [file]: settings });
  const { warnings } = await init({ cwd: project.root });
  return { project, after: JSON.parse(project.read(file)), messages: warnings.map(({ message }) => message) };
}

test("Turborepo's global configuration gets the entry, and loses the one that an earlier release misplaced", async () => {
  const { after } = await initialised("turbo.json", { ...NESTED, globalDependencies: [CONFIG] });
  expect(after).toEqual({ ...NESTED, global: { inputs: [CONFIG] } });
});

test("each of Nx's entries for a target gets it, unless that would replace the inputs of an earlier one", async () => {
  const targetDefaults = {
    check: [{ inputs: ["{projectRoot}/src/**"] }, { filter: { projects: ["web"] }, cache: true }],
    build: [{ cache: true }, { filter: { projects: ["web"] }, inputs: ["default"] }],
  };
  const { project, after } = await initialised("nx.json", { targetDefaults });
  expect(after.targetDefaults).toEqual({
    check: [{ inputs: ["{projectRoot}/src/**", ENTRY] }, targetDefaults.check[1]],
    build: [{ cache: true, inputs: ["{projectRoot}/**/*", "^default", ENTRY] }, targetDefaults.build[1]],
  });
  await remove({ cwd: project.root });
  expect(JSON.parse(project.read("nx.json"))).toEqual({ targetDefaults });
});

test.each([
  ["turbo.json", { globalDependencies: "a" }, "globalDependencies"],
  ["turbo.json", { ...NESTED, global: [] }, "global"],
  ["nx.json", { targetDefaults: { check: "cached" } }, "targetDefaults"],
  ["nx.json", { targetDefaults: { check: { inputs: { files: [] } } } }, "targetDefaults"],
  ["nx.json", { targetDefaults: [{ target: "check" }] }, "targetDefaults"],
])("%s with %j is left as it is, and init says what to add", async (file, settings, key) => {
  const { after, messages } = await initialised(file, settings);
  expect(after[key]).toEqual(settings[key]);
  expect(messages).toEqual([expect.stringMatching(new RegExp(`^${file}: "${key}.* Add \\S*${CONFIG} `))]);
});
