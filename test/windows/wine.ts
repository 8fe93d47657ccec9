// Runs Node's Windows build under Wine. CONTRIBUTING.md says what to install.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import type { Scratch } from "../support/project.js";

/** Node for Windows and Wine's drive C:, which are made once and kept. */
const KEPT = path.join(import.meta.dirname, "../../node_modules/.cache/windows");
const NODE_FOLDER = process.env.WINDOWS_NODE ?? path.join(KEPT, "node");
const WINE = { WINEPREFIX: path.join(KEPT, "wine"), WINEDEBUG: "-all", WINEDLLOVERRIDES: "mscoree,mshtml=" };

const windowsPath = (file: string) => `Z:${file.replaceAll("/", "\\")}`;

export function setUpWine() {
  fs.mkdirSync(KEPT, { recursive: true });
  if (!fs.existsSync(`${NODE_FOLDER}/node.exe`)) {
    const source = ["--override-channels", "--channel", "conda-forge", "--platform", "win-64"];
    execFileSync("micromamba", ["create", "--yes", "--quiet", "--prefix", NODE_FOLDER, ...source, "nodejs=20"]);
  }
  // Node refuses to start on Wine's default, Windows 7.
  execFileSync("winecfg", ["-v", "win10"], { env: { ...process.env, ...WINE }, stdio: "ignore" });
}

/** Output goes to files, since Node cannot write to a pipe under Wine 8. */
export function underWine(project: Scratch, command: string, args: string[]) {
  const files = ["stdin", "stdout", "stderr"].map((name) => project.path(`../${name}`));
  const stdio = files.map((file) => fs.openSync(file, "w+"));
  const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_|xdg_|node_|force_color)/i.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    ...WINE,
    WINEPATH: windowsPath(NODE_FOLDER),
    XDG_CACHE_HOME: windowsPath(project.path("../cache")),
    // The native checker talks through pipes, so the bundled one soon takes over.
    SOUNDLY_TYPED_NATIVE_TIMEOUT: "2000",
    npm_config_update_notifier: "false",
  };
  const { status, error } = spawnSync("wine", [command, ...args], { cwd: project.root, env, stdio });
  for (const descriptor of stdio) fs.closeSync(descriptor);
  if (error) throw error;
  return { status, stdout: fs.readFileSync(files[1], "utf8"), stderr: fs.readFileSync(files[2], "utf8") };
}
