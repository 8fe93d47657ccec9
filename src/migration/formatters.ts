// Keeps a file acceptable to the project's own formatter.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { ancestorsOf, isWithin } from "../base/paths.js";
import { binOf, resolveFolder } from "../base/tool.js";
import type { Comparison } from "./compare/comparison.js";
import { laidOutByEslint } from "./eslint-layout.js";

/** Gives `undefined` for a file that it ignores or cannot parse. */
type Format = (text: string) => Promise<string | undefined>;

interface Prettier {
  getFileInfo: (file: string, options: object) => Promise<{ ignored: boolean }>;
  resolveConfig: (file: string, options: object) => Promise<{ plugins?: unknown[] } | null>;
  format: (text: string, options: object) => string | Promise<string>;
}

/** Formatters that are programs. Each needs one of its configuration files, or it may only be another package's dependency. */
const PROGRAMS = [
  // Biome's `check` also sorts imports.
  {
    name: "@biomejs/biome",
    configs: ["biome.json", "biome.jsonc"],
    args: ["check", "--write", "--linter-enabled=false", "--stdin-file-path"],
  },
  { name: "@biomejs/biome", configs: ["biome.json", "biome.jsonc"], args: ["format", "--stdin-file-path"] },
  { name: "oxfmt", configs: [".oxfmtrc.json", ".oxfmtrc.jsonc"], args: ["--stdin-filepath"] },
];

/**
 * The edited sources of a project, formatted. A `@ts-expect-error` covers one line, so a file in which the formatter would
 * split that line, and uncover an error, is left unformatted.
 */
export async function formatted(root: string, project: Comparison, edited: Comparison): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  for (const [file, text] of edited.edited) texts.set(file, await formatLike(root, file, project.textOf(file), text));
  const drafts = [...texts].map(([file, after]) => ({ file, before: project.textOf(file), after }));
  for (const [file, text] of laidOutByEslint(root, drafts)) texts.set(file, text);
  const risky = [...texts].filter(
    ([file, text]) => /@ts-(expect-error|ignore)/.test(text) && text !== edited.textOf(file),
  );
  const reformatted = edited.with(new Map(risky));
  const errorsIn = (each: Comparison, file: string): number => each.collect("after", { files: new Set([file]) }).length;
  for (const [file] of risky)
    if (errorsIn(reformatted, file) > errorsIn(edited, file)) texts.set(file, edited.textOf(file));
  return texts;
}

/** Formats `after` with the first of the project's formatters that would leave `before` as it is. A new file has none. */
export async function formatLike(root: string, file: string, before: string, after: string): Promise<string> {
  const folders = ancestorsOf(path.dirname(file)).filter((folder) => isWithin(root, folder));
  for (const format of [...programsFor(file, folders), ...prettierFor(file, folders)])
    if (before === "" || (await format(before)) === before) {
      const text = await format(after);
      if (text !== undefined) return text;
    }
  return after;
}

function programsFor(file: string, folders: string[]): Format[] {
  return PROGRAMS.flatMap(({ name, configs, args }) => {
    const cwd = folders.find((folder) => configs.some((config) => fs.existsSync(`${folder}/${config}`)));
    const installed = cwd && resolveFolder(name, cwd);
    if (!installed) return [];
    return (input: string) => {
      const command = [binOf(installed), ...args, path.relative(cwd, file)];
      const { status, stdout } = spawnSync(process.execPath, command, {
        cwd,
        input,
        encoding: "utf8",
        maxBuffer: Infinity,
      });
      return Promise.resolve(status === 0 && stdout ? stdout : undefined);
    };
  });
}

function prettierFor(file: string, folders: string[]): Format[] {
  const installed = resolveFolder("prettier", path.dirname(file));
  if (!installed) return [];
  const require = createRequire(file);
  const format: Format = async (text) => {
    const prettier = require(installed) as Prettier;
    for (const ignorePath of folders.map((folder) => `${folder}/.prettierignore`).filter((each) => fs.existsSync(each)))
      if ((await prettier.getFileInfo(file, { ignorePath })).ignored) return undefined;
    const config = await prettier.resolveConfig(file, { editorconfig: true });
    // Prettier looks for a plug-in from the working directory, which need not be the file's package.
    const plugins = (config?.plugins ?? []).map(
      (plugin) => (typeof plugin === "string" && resolvedBy(require, plugin)) || plugin,
    );
    return prettier.format(text, { ...config, plugins, filepath: file });
  };
  // A file that Prettier has no parser for is one that it did not accept before either.
  return [(text) => format(text).catch(() => undefined)];
}

function resolvedBy(require: NodeJS.Require, name: string): string | undefined {
  try {
    return require.resolve(name);
  } catch {
    return undefined;
  }
}
