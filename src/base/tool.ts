import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { ancestorsOf, entriesOf, realPath, withSlashes } from "./paths.js";
import { hashOf } from "./text/hash.js";

/** Holds the running `src` and `transforms`. */
export const CODE_FOLDER = withSlashes(path.resolve(fileURLToPath(import.meta.url), "../../.."));

interface ToolPackageJson {
  version: string;
  optionalDependencies: Record<string, string>;
}

export function toolPackageJson(): ToolPackageJson {
  const packageJsons = ancestorsOf(CODE_FOLDER).map((folder) => `${folder}/package.json`);
  const nearest = packageJsons.find((file) => fs.existsSync(file)) ?? `${CODE_FOLDER}/package.json`;
  return JSON.parse(fs.readFileSync(nearest, "utf8")) as ToolPackageJson;
}

export function toolVersion(): string {
  return toolPackageJson().version;
}

let build: string | undefined;

/** Tells builds apart that share a version, as two installs from a git URL do. */
export function toolBuild(): string {
  const codeIn = (folder: string): Buffer[] =>
    entriesOf(folder).flatMap((entry) => {
      const child = `${folder}/${entry.name}`;
      if (entry.isDirectory()) return codeIn(child);
      return entry.name.endsWith(".d.ts") ? [] : [fs.readFileSync(child)];
    });
  return (build ??= hashOf(Buffer.concat([...codeIn(`${CODE_FOLDER}/src`), ...codeIn(`${CODE_FOLDER}/transforms`)])));
}

/** True for soundly-typed and the copy of ts-morph that it runs on. A project's own copy is an ordinary package. */
export function isPartOfTool({ name, root }: { name: string; root: string }): boolean {
  if (name === "soundly-typed") return true;
  if (name !== "ts-morph" && name !== "@ts-morph/common") return false;
  const morph = resolveFolder("ts-morph", CODE_FOLDER);
  return [CODE_FOLDER, morph].some((from) => from !== undefined && resolveFolder(name, from) === root);
}

export function resolveFolder(name: string, from: string): string | undefined {
  return ancestorsOf(from)
    .map((folder) => realPath(`${folder}/node_modules/${name}`))
    .find((folder) => folder !== undefined);
}

/** The script behind a package's command. The default is its first. */
export function binOf(folder: string, command?: string): string {
  const { bin } = JSON.parse(fs.readFileSync(`${folder}/package.json`, "utf8")) as {
    bin: string | Record<string, string>;
  };
  return `${folder}/${typeof bin === "string" ? bin : bin[command ?? Object.keys(bin)[0]!]}`;
}

/** How the name of each bundle that `soundly-typed lib` writes ends. */
export const GENERATED_LIBRARY = ".sound.lib.d.ts";
