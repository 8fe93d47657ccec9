// A process that formats drafts with Prettier. Its arguments are Prettier's folder and the project's root. It runs in the
// files' own package, since Prettier and its plug-ins look things up from the working directory.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { foldersUpTo } from "../base/paths.js";
import { answerDrafts } from "./answers.js";

interface Prettier {
  getFileInfo: (file: string, options: object) => Promise<{ ignored: boolean }>;
  resolveConfig: (file: string, options: object) => Promise<object | null>;
  format: (text: string, options: object) => string | Promise<string>;
}

const [installed, root] = process.argv.slice(2) as [string, string];

await answerDrafts(async ({ file, before, after }) => {
  const prettier = createRequire(import.meta.url)(installed) as Prettier;
  for (const ignorePath of foldersUpTo(root, path.dirname(file)).map((folder) => `${folder}/.prettierignore`))
    if (fs.existsSync(ignorePath) && (await prettier.getFileInfo(file, { ignorePath })).ignored) return undefined;
  const options = { ...(await prettier.resolveConfig(file, { editorconfig: true })), filepath: file };
  try {
    if (before !== "" && (await prettier.format(before, options)) !== before) return undefined;
  } catch (error) {
    // Prettier did not accept such a file before the edit either.
    if (error instanceof SyntaxError || /No parser could be inferred/.test(String(error))) return undefined;
    throw error;
  }
  return prettier.format(after, options);
});
