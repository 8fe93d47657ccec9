// Every edition beside every host and companion, in each of the three ways. Pick some with `-t "7.1 strict"`.
import fs from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { PROFILES } from "../../transforms/catalogue.js";
import { BROWSER, CompilerProject, installCompilers, pinned, VERSIONS, type Compilation } from "./compilers.js";

const HOSTS = [[], ["dom"], BROWSER, ["webworker"]];
const COMPANIONS = [{}, { node: true }, { reset: true }];

installCompilers();

function editionsOf(version: string) {
  const platform = `@typescript/typescript-${process.platform}-${process.arch}`;
  const files = fs.readdirSync(pinned(`${version === "7.1" ? platform : `typescript-${version}`}/lib`));
  return files.flatMap((file) => /^lib\.(es5|es\d{4}|esnext)\.d\.ts$/.exec(file)?.[1] ?? []);
}

describe.each(VERSIONS.flatMap((version) => PROFILES.map((profile) => [version, profile])))(
  "%s %s",
  (version, profile) => {
    let original: CompilerProject;
    let project: CompilerProject;
    beforeAll(() => {
      [original, project] = [new CompilerProject(version), new CompilerProject(version)];
      project.json("rewrite", "--profile", profile);
      project.json("lib", "--install");
      project.json("lib", "--out", "bundles", "--profile", profile);
    });
    afterAll(() => [original, project].forEach((it) => it.dispose()));

    /** Some combinations never compiled, such as ES5 with the DOM's iterators. Lines are left out, since they may move. */
    const expectNoNewError = (compilation: Compilation, before = compilation) => {
      const kindsOf = (errors: string[]) => errors.map((error) => error.replace(/:\d+ /, " "));
      const errors = kindsOf(project.compile(compilation));
      const known = errors.length > 0 ? kindsOf(original.compile(before)) : [];
      expect(errors.filter((error) => !known.includes(error))).toEqual([]);
    };

    if (profile === "recommended") {
      const browser = { lib: ["esnext", ...BROWSER], node: true };
      test.each([
        ["in place", browser],
        ["replacement packages", { ...browser, editor: true }],
        ["bundles", { bundles: ["esnext", "dom"], node: true }],
      ])("only the holes are errors with %s", (way, compilation) => {
        project.expectOnlyHoles({ ...compilation, options: way === "replacement packages" ? project.replacing : {} });
      });
    }

    test("replacement packages beside packages that are not rewritten", () => {
      original.json("lib", "--install", "--profile", profile);
      const compilation = { lib: ["esnext", ...BROWSER], node: true, reset: true, options: original.replacing };
      const errors = original.compile(compilation);
      original.json("restore");
      expect(errors).toEqual([]);
    });

    describe.each(editionsOf(version))("%s", (edition) => {
      const combinations = HOSTS.flatMap((host) =>
        COMPANIONS.map((companion) => ({ lib: [edition, ...host], ...companion })),
      );
      // TypeScript 5 reads the replacements unasked, so they are moved away.
      test.each(combinations)("in place %j", (compilation) => {
        const [packages, aside] = [project.path("node_modules/@typescript"), project.path("aside")];
        const isAlwaysReplacing = parseInt(version) < 6;
        if (isAlwaysReplacing) fs.renameSync(packages, aside);
        try {
          expectNoNewError(compilation);
        } finally {
          if (isAlwaysReplacing) fs.renameSync(aside, packages);
        }
      });

      test("replacement packages", () => {
        const compilation = { lib: [edition, ...BROWSER], node: true, reset: true };
        expectNoNewError({ ...compilation, editor: true, options: project.replacing }, compilation);
      });

      if (edition === "es5") return;
      test.each([[[]], [["dom"]], [["webworker"]]])("bundle with %j", (host) => {
        const companions = edition === "esnext" ? { node: true, reset: true } : {};
        expectNoNewError({ bundles: [edition, ...host], ...companions }, { lib: [edition, ...host], ...companions });
      });
    });
  },
);
