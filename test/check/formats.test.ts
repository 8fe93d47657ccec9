import fs from "node:fs";
import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { expect, test } from "vitest";
import { REPOSITORY } from "../support/project.js";
import { project } from "./helpers.js";

const FILE = "src/a,b: 100% #1.ts";
const odd = () =>
  project({ [FILE]: 'export const a: { "50%\\n::warning::": 1 } = JSON.parse("1");\n', "src/broken.ts": "const = ;" });

test("GitHub annotations escape names and messages, and are relative to the repository", () => {
  const app = odd();
  app.env = { GITHUB_WORKSPACE: app.home };
  const { stdout, status } = app.run("check", "--format", "github");
  const commands = stdout.split("\n").filter((line) => line.startsWith("::"));
  expect(commands).toEqual([
    expect.stringMatching(
      /^::error file=project\/src\/a%2Cb%3A 100%25 #1\.ts,line=1,col=\d+,endColumn=\d+,title=any-escape::A value .*50%25.*%0AGive the value/,
    ),
    expect.stringMatching(/^::error file=project\/src\/broken\.ts::/),
  ]);
  expect(status).toBe(2);
});

test("the SARIF log fits the format's schema", () => {
  const log = JSON.parse(odd().run("check", "--format", "sarif").stdout);
  const schema = fs.readFileSync(
    `${REPOSITORY}/node_modules/@microsoft/sarif-multitool-ts/assets/sarif-2.1.0.schema.json`,
    "utf8",
  );
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(JSON.parse(schema));
  expect(validate(log), JSON.stringify(validate.errors)).toBe(true);
  expect(validate({ ...log, version: "2.0.0" })).toBe(false);

  const [{ results, tool, invocations }] = log.runs;
  const [{ ruleId, ruleIndex, message, locations }] = results;
  expect([ruleId, tool.driver.rules[ruleIndex].id]).toEqual(["any-escape", "any-escape"]);
  expect(message.text).toContain("'{{ ");
  expect(decodeURIComponent(locations[0].physicalLocation.artifactLocation.uri)).toBe(FILE);
  expect(invocations).toMatchObject([{ executionSuccessful: false, toolExecutionNotifications: [{ level: "error" }] }]);
});
