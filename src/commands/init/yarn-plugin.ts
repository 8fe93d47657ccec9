import { isMap, isSeq, parseDocument, type Document } from "yaml";
import { UserError } from "../../base/errors.js";
import { lineEndOf } from "../../store/file-edits.js";

export const PLUGIN_FILE = ".yarn/plugins/soundly-typed.cjs";

/** Yarn Berry has no `prepare`, and skips the root's `postinstall` when only a member's dependencies change. */
export const PLUGIN_SOURCE = `// Written by \`soundly-typed init\`: rewrites declarations after every install.
const { spawnSync } = require("node:child_process");

function afterAllInstalled(project, { mode, report }) {
  if (mode === "update-lockfile" || mode === "skip-build") return;
  try {
    require.resolve("soundly-typed/package.json");
  } catch {
    return; // A production install.
  }
  const args = [require.resolve("soundly-typed/cli"), "rewrite", "--quiet"];
  const { status } = spawnSync(process.execPath, args, { cwd: __dirname, stdio: "inherit" });
  if (status !== 0) report.reportError(0, "soundly-typed rewrite failed");
}

module.exports = { name: "soundly-typed", factory: () => ({ hooks: { afterAllInstalled } }) };
`;

/** The text of a .yarnrc.yml that loads the plugin. */
export function withPlugin(text: string, file: string): string {
  if (text.includes(PLUGIN_FILE)) return text;
  const document = parsed(text, file);
  const lineEnd = lineEndOf(text);
  if (!document.has("plugins")) {
    const above = text.trim() === "" ? [] : [text.trimEnd(), ""];
    return [...above, "plugins:", `  - path: ${PLUGIN_FILE}`, ""].join(lineEnd);
  }
  const plugins = document.get("plugins");
  if (isSeq(plugins)) plugins.add({ path: PLUGIN_FILE });
  else document.set("plugins", [{ path: PLUGIN_FILE }]);
  return printed(document, lineEnd);
}

export function withoutPlugin(text: string, file: string): string {
  if (!text.includes(PLUGIN_FILE)) return text;
  const document = parsed(text, file);
  const plugins = document.get("plugins");
  if (!isSeq(plugins)) return text;
  plugins.items = plugins.items.filter((item) => !String(isMap(item) ? item.get("path") : item).endsWith(PLUGIN_FILE));
  if (plugins.items.length === 0) document.delete("plugins");
  const isEmpty = isMap(document.contents) && document.contents.items.length === 0;
  // The file also shows that the project uses Yarn Berry, so it is not deleted.
  return isEmpty ? lineEndOf(text) : printed(document, lineEndOf(text));
}

function parsed(text: string, file: string): Document {
  const document = parseDocument(text, { prettyErrors: false });
  const [error] = document.errors;
  if (error) throw new UserError(`${file} is not valid YAML: ${error.message}.`, "Correct it and run again.");
  return document;
}

function printed(document: Document, lineEnd: string): string {
  return document.toString({ lineWidth: 0, flowCollectionPadding: false }).replace(/\r?\n/g, lineEnd);
}
