// Each framework's own checker turns templates into code that leans on declarations in ways that no .ts file does.
import fs from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { globbySync } from "globby";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Scratch } from "../support/project.js";

const TOOLS = path.join(import.meta.dirname, "tools");
const PINNED: Record<string, string> = JSON.parse(fs.readFileSync(`${TOOLS}/package.json`, "utf8")).dependencies;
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

class FrameworkProject extends Scratch {
  constructor(readonly framework: Framework) {
    super();
    const { name, dependencies, ownPackages = [] } = framework;
    fs.cpSync(path.join(import.meta.dirname, "projects", name), this.root, { recursive: true });
    // Links in `.bin` must stay relative, or the checkers would read the shared install, which is never rewritten.
    fs.cpSync(`${TOOLS}/node_modules`, this.path("node_modules"), { recursive: true, verbatimSymlinks: true });
    for (const own of ownPackages) fs.renameSync(this.path(own), this.path(`node_modules/${own}`));
    const listed = [
      ...Object.entries(PINNED).filter(([pinned]) => pinned === "typescript" || dependencies.test(pinned)),
      ...ownPackages.map((own) => [own, "1.0.0"]),
    ];
    this.write({ "package.json": { private: true, type: "module", dependencies: Object.fromEntries(listed) } });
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

  markedHoles() {
    return globbySync("src/**", { cwd: this.root }).flatMap((file) =>
      this.read(file)
        .split("\n")
        .flatMap((line, index) => (HOLE.test(line) ? [`${file}:${index + 1}`] : [])),
    );
  }
}

describe.each(FRAMEWORKS)("$checker", (framework) => {
  let project: FrameworkProject;
  beforeAll(() => void (project = new FrameworkProject(framework)));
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
});
