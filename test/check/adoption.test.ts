import { describe, expect, test } from "vitest";
import { NEW_PROJECT_CHECK_SETTINGS } from "../../src/project/config/check-settings.js";
import { check, escape, OPTIONS, places, project } from "./helpers.js";

const BASELINE = "soundly-typed.baseline.json";

describe("settings", () => {
  test("the later of the folders that match decides", () => {
    const files = ["a.ts", "api/a.ts", "api/old/a.ts", "api/a.test.ts", "apiary/a.ts", "app/[id]/a.ts"];
    const [on, off] = [{ rules: { "any-escape": true } }, { rules: { "any-escape": false } }];
    const folders = { "./api/": on, "api/old": off, "**/*.test.ts": off, "app/[id]": on, gone: on };
    const report = check(project(Object.fromEntries(files.map((file) => [file, escape("a")]))), {
      settings: { ...off, folders },
    });
    expect(places(report)).toEqual(["api/a.ts:1 any-escape", "app/[id]/a.ts:1 any-escape"]);
    expect(report.notices).toEqual([expect.stringContaining('"gone" in check.folders matches no checked file')]);
  });

  test("excess keys are followed through a variable only where that is asked for", () => {
    const source = "const point = { x: 1, why: 2 };\nexport const typed: { x: number; y?: number } = point;\n";
    const settings = { folders: { on: { excessThroughVariables: true } } };
    const report = check(project({ "on/a.ts": source, "off/a.ts": source }), { settings });
    expect(places(report)).toEqual(["on/a.ts:2 excess-property"]);
  });
});

describe("editions", () => {
  const NEWER = [
    "export type Scores = Record<string, number> & { title: string };",
    "declare const user: { id: string };",
    "export const record: { id: string | number } = user;",
    "record.id = 1;",
  ].join("\n");
  const [INTERSECTION, PROPERTY] = ["a.ts:1 impossible-intersection", "a.ts:3 mutable-covariance"];

  test.each([
    ["no settings", {}, [], 2],
    ["the settings for a new project", { settings: NEW_PROJECT_CHECK_SETTINGS }, [INTERSECTION, PROPERTY], 0],
    ["--all-rules", { allRules: true }, [INTERSECTION, PROPERTY], 0],
    ["a new rule turned on", { settings: { rules: { "impossible-intersection": true } } }, [INTERSECTION], 1],
    ["an old rule turned on", { settings: { rules: { "mutable-covariance": true } } }, [], 2],
    ["a rule turned off", { allRules: true, settings: { rules: { "mutable-covariance": false } } }, [INTERSECTION], 0],
    ["a folder left behind", { settings: { edition: "2", folders: { "*.ts": { edition: "1" } } } }, [], 2],
  ])("with %s", (_, options, findings, notices) => {
    const report = check(project({ "a.ts": NEWER }), options);
    expect(places(report)).toEqual(findings);
    expect(report.notices.filter((notice) => notice.startsWith("a.ts:"))).toHaveLength(notices);
  });

  test("a notice does not hide an older kind of finding at the same place", () => {
    const source = [
      "declare const user: { id: string; tags: string[] };",
      "export const record: { id: string | number; tags: unknown[] } = user;",
      "record.id = 1;",
    ];
    expect(places(check(project({ "a.ts": source.join("\n") })))).toEqual(["a.ts:2 mutable-covariance"]);
  });

  test("an update of the baseline accepts no notice, and keeps those that were accepted as findings", () => {
    const files = project({ "a.ts": NEWER });
    expect(check(files, { updateBaseline: true }).baseline.accepted).toBe(0);
    check(files, { updateBaseline: true, allRules: true });
    expect(check(files, { updateBaseline: true })).toMatchObject({ notices: [], baseline: { accepted: 2 } });
  });
});

describe("suppression comments", () => {
  test("cover the next line of code, or their own", () => {
    const report = check(
      project({
        "tsconfig.json": { compilerOptions: { ...OPTIONS, jsx: "preserve" } },
        "a.ts": [
          "// soundly-typed-ignore any-escape: trusted\n// Another comment.\n\n",
          escape("a"),
          escape("b").replace("\n", " // soundly-typed-ignore any-escape -- trusted\n"),
          escape("c"),
          "/** soundly-typed-ignore any-escape, unsafe-assertion: trusted */\n",
          'export const d: [number, Date] = [JSON.parse("1"), 1 as unknown as Date];\n',
        ].join(""),
        "b.tsx": [
          "declare global { namespace JSX { interface IntrinsicElements { p: { id?: string } } } }",
          "export const view = <p>",
          "  {/* soundly-typed-ignore any-escape: trusted */}",
          '  <p id={JSON.parse("1")} />',
          "  // soundly-typed-ignore is only text here",
          "</p>;",
          "export const text = `\n// soundly-typed-ignore\n${1}// soundly-typed-ignore`;",
        ].join("\n"),
      }),
    );
    expect(places(report)).toEqual(["a.ts:6 any-escape"]);
    expect(report.suppressed).toBe(5);
  });

  test("need a known rule and a reason", () => {
    const directives = ["", " any-escape", " any-escape:", " any-escpe: trusted"];
    const source = directives.map((text, index) => `// soundly-typed-ignore${text}\n${escape(`v${index}`)}`).join("");
    const { findings } = check(project({ "a.ts": source }));
    expect(findings.filter(({ rule }) => rule === "any-escape")).toHaveLength(4);
    expect(findings.filter(({ rule }) => rule === "invalid-suppression").map(({ message }) => message)).toEqual([
      "The suppression names no rule.",
      "The suppression gives no reason.",
      "The suppression gives no reason.",
      `'any-escpe' is not a rule. Did you mean "any-escape"?`,
    ]);
  });

  test("are not stale where an earlier version raised a false alarm", () => {
    const line = 'export const some: {} = JSON.parse("1") ?? {};';
    const report = check(project({ "a.ts": `${line} // soundly-typed-ignore any-escape: never null\n`, "b.ts": line }));
    expect(report).toMatchObject({ findings: [], suppressed: 1 });
  });

  test("are stale rule by rule, unless the rule is off", () => {
    const files = project({ "a.ts": `// soundly-typed-ignore any-escape, enum-from-number: trusted\n${escape("a")}` });
    expect(places(check(files, { updateBaseline: true }))).toEqual(["a.ts:1 stale-suppression"]);
    expect(places(check(files, { settings: { rules: { "enum-from-number": false } } }))).toEqual([]);
  });
});

describe("the baseline", () => {
  test("survives moved and reformatted lines, and fails on new findings", () => {
    const files = project({ "a.ts": escape("old") + escape("fixed") });
    expect(check(files, { updateBaseline: true }).findings).toEqual([]);

    files.write({ "a.ts": `${escape("added")}\n\nexport const old: number = JSON.parse(\n  '1',\n) // moved\n` });
    const report = check(files);
    expect(places(report)).toEqual(["a.ts:1 any-escape"]);
    expect(report.notices).toEqual([expect.stringContaining("accepts 1 finding that is gone")]);
    expect(check(files, { baseline: false }).findings).toHaveLength(2);
  });

  test("counts equal findings", () => {
    const line = 'Math.abs(JSON.parse("1"));\n';
    const files = project({ "a.ts": line.repeat(2) });
    check(files, { updateBaseline: true });
    files.write({ "a.ts": line.repeat(3) });
    expect(places(check(files))).toEqual(["a.ts:3 any-escape"]);
  });

  test("keeps other projects' entries in an update, but not those of deleted files", () => {
    const tsconfig = { compilerOptions: OPTIONS };
    const files = project({
      "one/tsconfig.json": tsconfig,
      "one/a.ts": escape("a"),
      "two/a.ts": escape("a"),
      "three/a.ts": escape("a"),
    });
    const settings = { baseline: "config/accepted.json" };
    check(files, { settings, updateBaseline: true });
    files.remove("three");
    check(files, { settings, updateBaseline: true, project: "one" });
    expect(JSON.parse(files.read(settings.baseline)).findings.map(({ file }) => file)).toEqual([
      "../one/a.ts",
      "../two/a.ts",
    ]);
  });

  test.each([
    ['{ "format": 2 }', /has format 2.*Upgrade soundly-typed/],
    ["<<<<<<< HEAD\n", /cannot be read.*Restore it/],
    ['{ "format": 1, "findings": [null] }', /is not a baseline/],
    ["null", /is not a baseline/],
  ])("%j is refused, and not overwritten", (content, message) => {
    const files = project({ "a.ts": escape("a"), [BASELINE]: content });
    expect(() => check(files, { updateBaseline: true })).toThrow(message);
    expect(files.read(BASELINE)).toBe(content);
  });

  test("must exist once it is named", () => {
    const files = project({ "a.ts": escape("a") });
    expect(() => check(files, { baseline: "typo.json" })).toThrow(/typo.json does not exist.*--update-baseline/);
  });
});
