// One project, installed for Linux and for Windows, taken through every command on both. Each test starts where the last ended.
import { afterAll, beforeAll, expect, test } from "vitest";
import { REPOSITORY, Scratch } from "../support/project.js";
import { setUpWine, underWine } from "./wine.js";

const CLI = "node_modules/soundly-typed/dist/src/cli/main.js";
const FILES = {
  "package.json": {
    name: "app",
    private: true,
    dependencies: { axios: "1.18.1", zod: "4.6.7" },
    devDependencies: { "soundly-typed": "file:../tool.tgz", typescript: "5.9.3" },
  },
  "tsconfig.json": {
    compilerOptions: {
      strict: true,
      noEmit: true,
      module: "preserve",
      target: "es2022",
      skipLibCheck: true,
      types: [],
    },
    include: ["src"],
  },
  "src/main.ts":
    'import axios from "axios";\r\n\r\nexport const name = async (): Promise<string> => (await axios.get("/")).data.name;\r\n',
  "src/deep/claim.ts": 'export const port = JSON.parse("1") as number;\n',
  "test/main.test.ts": 'export const size: number = JSON.parse("1");\n',
};
const [linux, windows] = [new Scratch(FILES), new Scratch(FILES)];

beforeAll(() => {
  setUpWine();
  const [{ filename }] = JSON.parse(
    linux.exec("npm", ["pack", "--ignore-scripts", "--json", REPOSITORY], { cwd: ".." }).stdout.replace(/^[^[]*/, ""),
  );
  for (const [project, flags] of [
    [linux, []],
    [windows, ["--os=win32", "--cpu=x64"]],
  ]) {
    project.exec("cp", [linux.path(`../${filename}`), "../tool.tgz"]);
    const { status, stderr } = project.exec("npm", ["install", "--ignore-scripts", "--no-bin-links", ...flags]);
    expect(status, stderr).toBe(0);
  }
});
afterAll(() => [linux, windows].forEach((project) => project.dispose()));

/** Without what differs by platform or by run: the native checker, npm's own records, and our stamps of files. */
const contentsOf = (project: Scratch) =>
  project.tree(".", (file) => /@typescript$|package-lock\.json$|\.soundly-typed$/.test(file));
const withoutRoot = (project: Scratch, text: string) =>
  text.replaceAll(`Z:${project.root}`, "").replaceAll(project.root, "");

/** Runs a command on both platforms, and gives what it printed on Windows. */
function expectSameOutput(command: string, status: number) {
  const args = [CLI, ...command.split(" ")];
  const [expected, actual] = [linux.exec(process.execPath, args), underWine(windows, "node.exe", args)];
  expect([expected.status, actual.status], actual.stderr).toEqual([status, status]);
  expect(withoutRoot(windows, actual.stdout)).toBe(withoutRoot(linux, expected.stdout));
  return actual.stdout;
}

test("Node takes itself to be on Windows", () => {
  expect(underWine(windows, "node.exe", ["-p", "process.platform"]).stdout.trim()).toBe("win32");
});

test.each([
  ["init", 0],
  ["status", 0],
  ["diff axios", 0],
  ["explain", 1],
  ["adopt", 0],
  ["check", 1],
  ["check --summary", 0],
  ["lib --out types --lib es2022", 0],
  ["restore", 0],
  ["status", 1],
  ["rewrite", 0],
  ["adopt --remove", 0],
  // `fix` uses up marks, so it comes after their removal and gets new ones.
  ["adopt", 0],
  ["fix src/deep", 0],
  ["fix", 0],
])("%s gives the same output and the same bytes", (command, status) => {
  expectSameOutput(`${command} --json`, status);
  expect(contentsOf(windows)).toEqual(contentsOf(linux));
});

test("what was compared includes a check that fix wrote", () => {
  expect(windows.read("src/deep/claim.ts")).toContain("z.number()");
});

test.each(["github", "sarif"])("check --format %s names files in the same way", (format) => {
  for (const project of [linux, windows]) project.write({ "src/deep/new.ts": FILES["src/deep/claim.ts"] });
  expect(expectSameOutput(`check --format ${format}`, 1)).toContain("src/deep/new.ts");
});

test("npm runs the hook through cmd.exe", () => {
  expect(underWine(windows, "node.exe", [CLI, "restore"]).status).toBe(0);
  expect(contentsOf(windows)).not.toEqual(contentsOf(linux));
  const { status, stderr } = underWine(windows, "cmd.exe", ["/c", "npm", "run", "postinstall"]);
  expect(status, stderr).toBe(0);
  expect(contentsOf(windows)).toEqual(contentsOf(linux));
});
