import fs from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { CONVENTIONS } from "../../transforms/any/conventions.js";
import { planPackages } from "../support/engine.js";
import { packageFiles, REPOSITORY } from "../support/project.js";
import { rewriteIn, sample } from "../install/sample.js";

const examples = CONVENTIONS.flatMap((row) =>
  [...row.keeps, ...row.closes].map((text, index) => ({
    row,
    text,
    name: `${row.id}-${index}`,
    isKept: index < row.keeps.length,
  })),
);
const exported = (text) => text.replace(/(^|; )(?=function|const|class|interface|type)/g, "$1export declare ");

describe.each(["recommended", "strict"] as const)("%s", (profile) => {
  let rewritten;
  beforeAll(async () => {
    const texts = Object.fromEntries(examples.map(({ name, text }) => [name, exported(text)]));
    rewritten = await planPackages(texts, { profile });
  });

  test.each(examples)("$row.id: $text", ({ row, name, isKept }) => {
    const { closed, kept } = rewritten[name];
    const stays = isKept && !(row.closedInStrict && profile === "strict");
    expect(kept.flatMap((site) => site.convention ?? []).slice(0, 1)).toEqual(stays ? [row.id] : []);
    expect(closed.some(({ transform }) => transform === "any")).toBe(!stays);
  });
});

test("the table in docs/any.md has each row, with its reason and an example that it keeps", () => {
  const page = fs.readFileSync(`${REPOSITORY}/docs/any.md`, "utf8");
  const rows = page
    .split("## Conventions")[1]
    .split("\n#")[0]
    .match(/^\| `.*/gm);
  expect(rows.map((row) => row.replace(/ +\|/g, " |"))).toEqual(
    CONVENTIONS.map(
      ({ id, reason, closedInStrict, keeps }) =>
        `| \`${id}\` | \`${reason}\`${closedInStrict ? "\\*" : ""} | \`${keeps[0]}\` |`,
    ),
  );
});

describe("close", () => {
  const texts = "export declare function t(key: string): any;\nexport declare function $t(key: string): any;\n";
  const withSettings = (settings, declarations = texts) =>
    sample({ ...packageFiles("texts", declarations), "soundly-typed.config.json": { overrides: { texts: settings } } });
  const resultsIn = (project) => project.read("node_modules/texts/index.d.ts").match(/(?<=\): )\w+(?=;\n)/g);

  test("overrules the convention that diff names, for that declaration alone", async () => {
    const project = withSettings({ close: ["t"] });
    await rewriteIn(project);
    expect(resultsIn(project)).toEqual(["unknown", "any"]);
    expect(project.run("diff", "texts").stdout).toMatch(/\$t: .*translation/);
  });

  test("gives way to keep", async () => {
    const project = withSettings({ close: ["t", "$t"], keep: ["t"] });
    await rewriteIn(project);
    expect(resultsIn(project)).toEqual(["any", "unknown"]);
  });

  test("is withdrawn if a declaration needs the any", async () => {
    const needing = `${texts}export type Text<T extends (key: string) => string> = T;\nexport type Label = Text<typeof t>;\n`;
    const project = withSettings({ close: ["t", "$t"] }, needing);
    await rewriteIn(project);
    expect(resultsIn(project)).toEqual(["any", "unknown"]);
  });

  test("warns of a name that matches nothing", async () => {
    const { warnings } = await rewriteIn(withSettings({ close: ["gone"] }));
    expect(warnings.map(({ message }) => message).join()).toContain(
      '"gone" in "overrides.texts.close" matches nothing',
    );
  });
});

test("a member stays any where a plug-in's loose view of that object needs it", async () => {
  const server = `export interface Request { body: any; cookies: any }
    export declare function route(handler: (request: Request) => void): void;`;
  const plugin = `export interface Request { [key: string]: any; body?: any; cookies?: Record<string, any> }
    export declare function resultOf(request: Request): string[];`;
  const alone = await planPackages({ server });
  const together = await planPackages({ server, plugin });
  expect(alone.server.text).toContain("{ body: unknown; cookies: unknown }");
  expect(together.server.text).toContain("{ body: unknown; cookies: any }");
});
