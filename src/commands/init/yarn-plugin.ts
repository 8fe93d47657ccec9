import { isSeq, parseDocument } from "yaml";
import { UserError } from "../../base/errors.js";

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
  const document = parseDocument(text, { prettyErrors: false });
  const [error] = document.errors;
  if (error) throw new UserError(`${file} is not valid YAML: ${error.message}.`, "Correct it and run again.");

  const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
  if (!document.has("plugins")) {
    const above = text.trim() === "" ? [] : [text.trimEnd(), ""];
    return [...above, "plugins:", `  - path: ${PLUGIN_FILE}`, ""].join(lineEnd);
  }
  const plugins = document.get("plugins");
  if (isSeq(plugins)) plugins.add({ path: PLUGIN_FILE });
  else document.set("plugins", [{ path: PLUGIN_FILE }]);
  return document.toString({ lineWidth: 0 }).replace(/\r?\n/g, lineEnd);
}
