import { expect, test } from "vitest";
import { asPlainText } from "../../src/base/wording.js";
import { CLI, packageFiles } from "../support/project.js";
import { LOOSE, sample } from "./sample.js";

const FORGED = "\x1b[8m\x9b2J\r\n::error::forged ##vso[task.complete]\u202e";

test.each([
  ["a\x1b[2Jb\nc\r", "a\\u001b[2Jb\\nc\\u000d"],
  ["  ::error::x", "  \\u003a:error::x"],
  ["x ##[error]y", "x \\u0023#[error]y"],
  ["\tstd::vector ## é 名", "\tstd::vector ## é 名"],
])("%j is printed as %s", (text, shown) => {
  expect(asPlainText(text)).toBe(shown);
});

test("a package's name, version, paths and code stay text in every command", () => {
  const name = `::error::${FORGED}`;
  const project = sample(
    packageFiles("odd", {
      "package.json": { name, version: FORGED },
      [`a${FORGED}.d.ts`]: `/* ${FORGED} */\n${LOOSE}`,
      [`b${FORGED}.d.ts`]: "interface {{",
    }),
  );
  const run = (...args) => project.exec(process.execPath, [CLI, ...args], { env: { FORCE_COLOR: "1" } });
  const outcomes = [
    ["init"],
    ["diff"],
    ["diff", "odd"],
    ["rewrite", FORGED],
    ["restore", "node_modules/odd", "--json"],
    ["status"],
  ].map((args) => run(...args));
  for (const { stdout, stderr } of outcomes) {
    const uncoloured = (stdout + stderr)
      .split("\x1b")
      .join("<escape>")
      .replace(/<escape>\[(1|2|22|3\d)m/g, "");
    expect(uncoloured).toContain("forged");
    expect(uncoloured).not.toMatch(/<escape>|[\r\x9b\u202e]|^\s*::|##vso\[/m);
  }
  expect(JSON.parse(outcomes[4].stdout).packages).toMatchObject([{ name, version: FORGED }]);
});
