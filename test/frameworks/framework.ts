// Each framework's own checker turns templates into code that leans on declarations in ways that no .ts file does.
import fs from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { globbySync } from "globby";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Scratch, typesPackage } from "../support/project.js";
import { snapshotsIn } from "../support/snapshots.js";

export const TOOLS = path.join(import.meta.dirname, "tools");
const PINNED: Record<string, string> = JSON.parse(fs.readFileSync(`${TOOLS}/package.json`, "utf8")).dependencies;
/** Large programs that no type check runs, and the cache. */
const UNUSED = /node_modules\/(@biomejs|@oxfmt|@img|@esbuild|@rollup|\.cache)$/;
/** One cache for all projects, so that the standard library is analysed once. It is keyed by the tool's own code. */
export const SHARED_CACHE = { XDG_CACHE_HOME: `${TOOLS}/node_modules/.cache` };
const HOLE = /(\/\/ hole|<!-- hole -->)$/;

interface Framework {
  /** Its folder in `projects`. */
  name: string;
  /** Picks what the project lists from the shared install. A plain `rewrite` leaves the rest alone. */
  dependencies: RegExp;
  /** Packages of our own, each in a folder of the project. */
  ownPackages?: string[];
  checker: string;
  /** The checker's arguments. The first run covers every file. */
  runs: string[][];
  /** Matches every error in the output, and captures its file and line if it has them. */
  error: RegExp;
}

const FRAMEWORKS: Framework[] = [
  {
    name: "angular",
    dependencies: /^(@angular\/|rxjs$|tslib$)/,
    checker: "ngc",
    // ngc checks no template while a script has an error, so the second run leaves those scripts out.
    runs: [
      ["-p", "tsconfig.json"],
      ["-p", "tsconfig.templates.json"],
    ],
    error: /^(?:(?<file>\S+):(?<line>\d+):\d+ - )?error .*/gm,
  },
  {
    name: "astro",
    dependencies: /^(astro$|@astrojs\/)/,
    checker: "astro-check",
    runs: [["--minimumSeverity", "error"]],
    error: /^(?<file>\S+):(?<line>\d+):\d+ - error .*/gm,
  },
  {
    name: "svelte",
    dependencies: /^svelte/,
    ownPackages: ["dials"],
    checker: "svelte-check",
    runs: [["--tsconfig", "tsconfig.json", "--output", "machine"]],
    error: /^\d+ (?:ERROR "(?<file>[^"]+)" (?<line>\d+):|FAILURE).*/gm,
  },
  {
    name: "vue",
    dependencies: /^vue/,
    checker: "vue-tsc",
    runs: [["-p", "tsconfig.json", "--pretty", "false"]],
    error: /^(?:(?<file>\S+)\((?<line>\d+),\d+\): )?error .*/gm,
  },
];

export class FrameworkProject extends Scratch {
  readonly framework: Framework;

  constructor(name: string) {
    super();
    this.framework = FRAMEWORKS.find((each) => each.name === name)!;
    const { dependencies, ownPackages = [] } = this.framework;
    fs.cpSync(path.join(import.meta.dirname, "projects", name), this.root, { recursive: true });
    // Links in `.bin` must stay relative, or the checkers would read the shared install, which is never rewritten.
    const filter = (file) => !UNUSED.test(file) && (name === "astro" || !/node_modules\/(astro|@astrojs)$/.test(file));
    fs.cpSync(`${TOOLS}/node_modules`, this.path("node_modules"), { recursive: true, verbatimSymlinks: true, filter });
    this.env = SHARED_CACHE;
    for (const own of ownPackages) fs.renameSync(this.path(own), this.path(`node_modules/${own}`));
    const listed = [
      ...Object.entries(PINNED).filter(([pinned]) => pinned === "typescript" || dependencies.test(pinned)),
      ...ownPackages.map((own) => [own, "1.0.0"]),
    ];
    this.write({
      ...typesPackage(),
      "package.json": { private: true, type: "module", dependencies: Object.fromEntries(listed) },
    });
  }

  /** Runs the checker, and gives its errors as `file:line`. */
  check(args: string[]) {
    const { checker, error } = this.framework;
    const { status, stdout, stderr } = this.exec(this.path(`node_modules/.bin/${checker}`), args);
    const output = stripVTControlCharacters(stdout + stderr);
    const errors = [...output.matchAll(error)].map(({ 0: text, groups }) =>
      groups?.file ? `${groups.file}:${groups.line}` : text,
    );
    if (status !== 0 && errors.length === 0) throw new Error(`${checker} exited ${status}:\n${output}`);
    return { errors, output };
  }

  sources() {
    return Object.fromEntries(globbySync("src/**", { cwd: this.root }).map((file) => [file, this.read(file)]));
  }

  markedHoles() {
    return globbySync("src/**", { cwd: this.root }).flatMap((file) =>
      this.read(file)
        .split("\n")
        .flatMap((line, index) => (HOLE.test(line) ? [`${file}:${index + 1}`] : [])),
    );
  }
}

export function describeFramework(name: string) {
  const framework = FRAMEWORKS.find((each) => each.name === name)!;
  const expectSnapshot = snapshotsIn(`adopt/${name}`, ["marked.txt"]);
  describe(framework.checker, () => {
    let project: FrameworkProject;
    beforeAll(() => void (project = new FrameworkProject(name)));
    afterAll(() => project.dispose());

    test("accepts the holes and the everyday code to begin with", () => {
      const { errors, output } = project.check(framework.runs[0]);
      expect(errors, output).toEqual([]);
    });

    test("rejects the holes, and nothing else, after a rewrite", () => {
      const rewrite = project.run("rewrite");
      expect(rewrite.status, rewrite.stderr).toBe(0);

      const results = framework.runs.map((args) => project.check(args));
      const holes = project.markedHoles();
      expect(holes).not.toEqual([]);
      expect(new Set(results.flatMap(({ errors }) => errors)), results.map(({ output }) => output).join("\n")).toEqual(
        new Set(holes),
      );
    });

    test.runIf(framework.name !== "angular")(
      "check reads the components, and reports in their scripts and markup",
      () => {
        const script =
          'const names: string[] = [];\nconst cells: unknown[] = names;\nconst total = JSON.parse("1") as number;';
        const markup = "<p>{JSON.parse('1') as string} {cells} {names} {total}</p>";
        const text = {
          astro: `---\n${script}\n---\n${markup}\n`,
          svelte: `<script lang="ts">\n${script}\n</script>\n${markup}\n`,
          vue: `<script setup lang="ts">\n${script}\n</script>\n<template>${markup.replaceAll("{", "{{").replaceAll("}", "}}")}</template>\n`,
        }[framework.name];
        const file = `src/Claims.${framework.name}`;
        project.write({ [file]: text });
        const { findings, notices } = project.json("check", "--all-rules");
        project.remove(file);
        expect(findings.map(({ file, line, rule }) => `${file}:${line} ${rule}`)).toEqual([
          `${file}:3 mutable-covariance`,
          `${file}:4 unchecked-claim`,
          `${file}:6 unchecked-claim`,
        ]);
        expect(notices.join()).not.toMatch(/No types were found|could not be read/);
      },
    );

    test("explain finds the same errors, and the cause of each", () => {
      const { causes, notCovered } = project.json("explain");
      const places = causes
        .filter((cause) => cause.package)
        .flatMap(({ errors }) => errors.map(({ file, line }) => `${file}:${line}`));
      expect({ places: new Set(places), notCovered }).toEqual({
        places: new Set(project.markedHoles()),
        notCovered: [],
      });
    });

    test("adopt marks them, has the checker confirm that, and takes its marks out again", () => {
      const original = project.sources();
      const { settings, left, notCovered, confirmedBy, marks } = project.json("adopt");
      expect({ settings, left, notCovered }).toEqual({ settings: [], left: [], notCovered: [] });
      expect(confirmedBy).toHaveLength(1);
      expect(project.check(framework.runs[0]).errors).toEqual([]);
      const changed = Object.entries(project.sources()).filter(([file, text]) => text !== original[file]);
      expectSnapshot("marked.txt", changed.map(([file, text]) => `${file}\n\n${text}`).join("\n"));

      expect(project.json("explain").marks).toEqual({ count: marks.count, stale: [] });
      expect(project.json("adopt", "--remove").marks.count).toBe(0);
      expect(project.sources()).toEqual(original);
    });

    test.runIf(framework.name !== "angular")(
      "fix writes a check into a component's script, and the checker confirms it",
      () => {
        const script = 'interface Score { points: number }\nconst score = JSON.parse("1") as Score;';
        const markup = "<p>{score.points} {JSON.parse('1') as string}</p>";
        const text = {
          astro: `---\n${script}\n---\n${markup}\n`,
          svelte: `<script lang="ts">\n${script}\n</script>\n${markup}\n`,
          vue: `<script setup lang="ts">\n${script}\n</script>\n<template>${markup.replaceAll("{", "{{").replaceAll("}", "}}")}</template>\n`,
        }[framework.name];
        const file = `src/Score.${framework.name}`;
        const manifest = JSON.parse(project.read("package.json"));
        project.write({
          [file]: text,
          "package.json": { ...manifest, dependencies: { ...manifest.dependencies, valibot: PINNED.valibot } },
        });
        const { fixed, left, errors, confirmedBy } = project.json("fix", file);
        expect({ fixed, left, errors }).toMatchObject({
          fixed: [{ line: 3 }],
          left: [{ line: 5, reason: expect.stringContaining("markup") }],
          errors: [],
        });
        expect(confirmedBy).toHaveLength(1);
        expect(project.read(file)).toContain('const score = checked(scoreSchema, JSON.parse("1"));');
      },
    );
  });
}
