// Times the hook on an application's install, dev tools and all, as ratios to tsc on the same application.
import { execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, URL } from "node:url";
import fse from "fs-extra";
import { medianOf } from "./measure.js";
import { BenchProject } from "./project.js";

const PINNED = fileURLToPath(new URL("application", import.meta.url));
/** A real patch release of the package that most others depend on. */
const UPGRADE = "@types/node@25.5.2";
const NPM_FLAGS = "--ignore-scripts --no-audit --no-fund";

class Application extends BenchProject {
  install() {
    fse.copySync(PINNED, this.root);
    this.npm("ci");
    const names = Object.keys(fse.readJsonSync(path.join(PINNED, "package.json")).dependencies);
    fs.writeFileSync(path.join(this.root, "main.ts"), names.map((name) => `import "${name}";\n`).join(""));
    const compilerOptions = { strict: true, noEmit: true, target: "es2023", module: "nodenext", skipLibCheck: false };
    fse.writeJsonSync(path.join(this.root, "tsconfig.json"), { compilerOptions, files: ["main.ts"] });
  }

  npm(command) {
    execSync(`npm ${command} ${NPM_FLAGS}`, { cwd: this.root, stdio: "pipe" });
  }

  rewrite() {
    const run = this.tool(["rewrite"]);
    return { ...run, note: `${run.result.filesWritten} files written, ${run.result.packages.length} packages` };
  }
}

/** Calls `report` with each row's name, label and run, and the run that its ratio is to. */
export function timeApplication(report) {
  const application = new Application([]);
  try {
    application.install();
    const yardstick = application.tsc();
    const row = (name, label, run) => report(`application-${name}`, `application: ${label}`, run, yardstick);
    row("tsc", "tsc", { ...yardstick, note: `${yardstick.errors} errors` });
    row("cold", "cold", application.rewrite());
    row(
      "unchanged",
      "unchanged (median of 5)",
      medianOf(5, () => application.rewrite()),
    );
    application.restore();
    row("cached", "cached, after a reinstall", application.rewrite());
    application.npm(`install --save-dev --save-exact ${UPGRADE}`);
    row("upgraded", `after ${UPGRADE}`, application.rewrite());
  } finally {
    application.dispose();
  }
}
