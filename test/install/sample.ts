import { rewrite, type RewriteOptions } from "../../dist/src/index.js";
import { packageFiles, scratch, SHARED_CACHE, type Files, type Scratch } from "../support/project.js";

export const LOOSE = "export declare function parse(text: string): any;\n";
export const SOUND = "export declare function parse(text: string): unknown;\n";
export const STATE = "node_modules/.soundly-typed";

/** Distinct bytes with the same hole, so that no package can pass for another. */
export const holeIn = (name: string) => `// ${name}\n${LOOSE}`;

/** Without a compiler of the project's, every run would spend seconds on the bundled standard library. */
export const TINY_COMPILER = packageFiles(
  "typescript",
  { "lib/lib.es5.d.ts": "interface Object {}\ninterface Function {}\ninterface Array<T> {}\n" },
  { version: "6.0.0" },
);

/** A project with the packages `alpha` and `beta`. */
export function sample(files: Files = {}) {
  const project = scratch({
    "package.json": { name: "app", private: true },
    ...TINY_COMPILER,
    ...packageFiles("alpha", holeIn("alpha")),
    ...packageFiles("beta", holeIn("beta")),
    ...files,
  });
  project.env = { ...SHARED_CACHE };
  return project;
}

export function rewriteIn(project: Scratch, options: RewriteOptions = {}) {
  return rewrite({ cwd: project.root, ...options });
}

export function isRewritten(project: Scratch, file: string) {
  return project.read(file.endsWith("ts") ? file : `node_modules/${file}/index.d.ts`).includes(SOUND.trimEnd());
}

/** Everything but the manifest and the receipt, which hold inode numbers and times. */
export function contentsOf(project: Scratch, folder = ".") {
  return project.tree(folder, (file) => /\.soundly-typed\/\w+\.json$/.test(file));
}

export const codesOf = ({ warnings }: { warnings: { code: string }[] }) => warnings.map(({ code }) => code);
