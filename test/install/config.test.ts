import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { cacheDirectory } from "../../src/install/cache-folders.js";
import { findDeadEntries } from "../../src/project/config/hints.js";
import { loadConfig } from "../../src/project/config/load.js";
import { CONFIG_SCHEMA } from "../../src/project/config/schema.js";
import { settingsFor } from "../../src/project/config/settings.js";
import { findLaxOptions } from "../../src/project/compiler-warnings.js";
import { packageFiles, REPOSITORY, scratch } from "../support/project.js";

const FILE = "soundly-typed.config.json";
const named = (name, aliases = []) => ({ name, aliases });

describe("loading", () => {
  const text = '{\r\n  // for now\r\n  "exclude": ["é",], /* more later */\r\n}';

  test.each([
    ["comments and trailing commas", text],
    ["a byte-order mark", `\ufeff${text}`],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ])("reads %s", (_, content) => {
    expect(loadConfig(scratch({ [FILE]: content }).root).config).toEqual({ exclude: ["é"] });
  });

  test("reads the key of package.json, and takes an empty file for no settings", () => {
    const embedded = scratch({ "package.json": { "soundly-typed": { profile: "strict" } } });
    expect(loadConfig(embedded.root).config).toEqual({ profile: "strict" });
    expect(loadConfig(scratch({ [FILE]: "// nothing yet\n" }).root).config).toEqual({});
  });

  test.each([
    [{ exlcude: [] }, 'unknown key "exlcude". Did you mean "exclude"?'],
    [{ transforms: { enum: false } }, 'unknown key "transforms.enum". Did you mean "enums"?'],
    [
      { overrides: { a: { zzz: 1 } } },
      'unknown key "overrides.a.zzz". Use one of: profile, transforms, keep, close, plugins.',
    ],
    [{ constructor: 1 }, 'unknown key "constructor".'],
    [{ profile: "Strict" }, '"profile" cannot be "Strict". Did you mean "strict"?'],
    [{ exclude: "a" }, '"exclude" is "a". Make it a list.'],
    [{ include: [""] }, '"include.0" is empty.'],
    [{ transforms: { any: "off" } }, '"transforms.any" is "off". Make it true or false.'],
    [{ transforms: { enums: "input" } }, '"transforms.enums" is "input". Make it true, false or "inputs".'],
    [{ overrides: null }, '"overrides" is null. Make it an object.'],
    [[], "does not hold a JSON object."],
    ['{\n  "profile": "strict"\n  "exclude": []\n}', `${FILE}:3:3 is not valid JSON: comma expected.`],
    [Buffer.from("{}", "utf16le"), "UTF-16 without a byte-order mark. Save it as UTF-8."],
  ])("refuses %j", (content, message) => {
    const { root } = scratch({ [FILE]: content });
    expect(() => loadConfig(root)).toThrow(message);
    expect(() => loadConfig(root)).toThrow(`${root}/${FILE}`);
  });

  test("refuses settings in two places", () => {
    const { root } = scratch({ [FILE]: {}, "package.json": { "soundly-typed": {} } });
    expect(() => loadConfig(root)).toThrow("Keep only one.");
  });

  test("schema.json is what the loader validates against (`npm run schema` updates it)", () => {
    const published = JSON.parse(fs.readFileSync(`${REPOSITORY}/schema.json`, "utf8"));
    expect(published).toEqual({ $schema: "http://json-schema.org/draft-07/schema#", ...CONFIG_SCHEMA });
  });
});

describe("settings", () => {
  test.each([
    [{ exclude: ["@types/*"] }, ["react", "react-dom", "old"]],
    [{ exclude: ["react"] }, ["@types/node", "react-dom", "old"]],
    [{ include: ["react*"], exclude: ["*-dom"] }, ["react"]],
    [{ include: ["{react,alias}"] }, ["react", "old"]],
    [{ exclude: ["*"] }, []],
    [{ include: [] }, []],
    [{ transforms: { methods: false, any: false, enums: false } }, []],
    [{ include: ["react"], transforms: { methods: false, any: false, enums: "inputs" } }, ["react"]],
  ])("%j rewrites %j", (config, expected) => {
    const packages = [named("@types/node"), named("react"), named("react-dom"), named("old", ["alias"])];
    expect(packages.filter((it) => settingsFor(it, config)).map(({ name }) => name)).toEqual(expected);
  });

  test("later overrides win over earlier ones and the flag, and keeps add up", () => {
    const config = {
      transforms: { enums: false },
      overrides: {
        "a*": { profile: "recommended", transforms: { any: false, methods: false }, keep: ["B"] },
        ab: { transforms: { any: true }, keep: ["A"] },
      },
    };
    expect(settingsFor(named("ab"), config, "strict")).toEqual({
      profile: "recommended",
      transforms: { methods: false, any: true, enums: false },
      keep: ["A", "B"],
    });
    expect(settingsFor(named("c"), config, "strict").profile).toBe("strict");
  });

  test("an entry that matches nothing gets a hint", () => {
    const packages = [{ ...named("axios"), matchedKeeps: ["Axios.get"] }, named("@types/express")];
    const config = { exclude: ["express", "@types/*", "axois"], overrides: { axios: { keep: ["Axios.get", "Gone"] } } };
    expect(findDeadEntries(config, packages).map(({ message }) => message)).toEqual([
      '"express" in "exclude" matches no package that has declarations. Did you mean "@types/express"?',
      '"axois" in "exclude" matches no package that has declarations. Did you mean "axios"?',
      expect.stringContaining('"Gone" in "overrides.axios.keep" matches nothing'),
    ]);
  });
});

describe("the warning about lax compiler options", () => {
  const typescript = (version) => packageFiles("typescript", {}, { version });
  const options = (compilerOptions, rest = {}) => ({ compilerOptions, ...rest });
  const both = "strictFunctionTypes and strictNullChecks";

  test.each([
    ["the default of TypeScript 5", { ...typescript("5.9.3"), "tsconfig.json": {} }, both],
    ["the default of TypeScript 6", { ...typescript("6.0.3"), "tsconfig.json": {} }, undefined],
    ["one option off", { "tsconfig.json": options({ strict: true, strictNullChecks: false }) }, "strictNullChecks"],
    [
      "a later base",
      {
        "tsconfig.json": { extends: ["./a", "./b.json"] },
        "a.json": options({ strict: true }),
        "b.json": options({ strict: false }),
      },
      both,
    ],
    [
      "its own setting",
      { "tsconfig.json": options({ strict: true }, { extends: "./a" }), "a.json": options({ strict: false }) },
      undefined,
    ],
    [
      "a package's base",
      {
        "tsconfig.json": { extends: "base" },
        ...packageFiles("base", { "tsconfig.json": options({ strict: false }) }),
      },
      both,
    ],
    [
      "a base behind exports",
      {
        "tsconfig.json": { extends: "base/lax" },
        "node_modules/base/package.json": { exports: { "./lax": "./presets/a.json" } },
        "node_modules/base/presets/a.json": options({ strict: false }),
      },
      both,
    ],
    [
      "a solution's reference",
      {
        ...typescript("5.9.3"),
        "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
        "tsconfig.app.json": options({ strictNullChecks: true }),
      },
      "strictFunctionTypes",
    ],
    [
      "a base in UTF-16",
      {
        "tsconfig.json": { extends: "./a" },
        "a.json": Buffer.from(`\ufeff${JSON.stringify(options({ strict: false }))}`, "utf16le"),
      },
      both,
    ],
    [
      "the base that a package names in its package.json",
      {
        "tsconfig.json": { extends: "base" },
        "node_modules/base/package.json": { tsconfig: "lax.json" },
        "node_modules/base/lax.json": options({ strict: false }),
      },
      both,
    ],
    ["a broken base", { "tsconfig.json": options({ strict: false }, { extends: "./a" }), "a.json": "{" }, undefined],
    ["a circle", { "tsconfig.json": options({ strict: false }, { extends: "./tsconfig.json" }) }, undefined],
    ["a broken file", { "tsconfig.json": "{" }, undefined],
  ])("follows %s", (_, files, off) => {
    const warnings = findLaxOptions({ root: scratch(files).root, members: [] });
    expect(warnings.map(({ message }) => / has (.*) off/.exec(message)[1])).toEqual(off ? [off] : []);
  });
});

test("the cache is in the platform's folder unless XDG_CACHE_HOME is an absolute path", () => {
  expect(cacheDirectory({ XDG_CACHE_HOME: "/x" }, "darwin")).toBe("/x/soundly-typed");
  expect(cacheDirectory({ XDG_CACHE_HOME: "x" }, "linux")).toMatch(/.\/\.cache\/soundly-typed$/);
  expect(cacheDirectory({}, "darwin")).toMatch(/\/Library\/Caches\/soundly-typed$/);
  expect(cacheDirectory({ LOCALAPPDATA: "C:/Local" }, "win32")).toBe("C:/Local/soundly-typed/Cache");
});
