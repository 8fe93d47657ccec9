// Times the first rewrite of the packages whose types are the hardest to verify, each in a project of its own.
import { execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, URL } from "node:url";
import fse from "fs-extra";
import { BenchProject } from "./project.js";

const PINNED = fileURLToPath(new URL("heavy", import.meta.url));
const PACKAGE_JSON = fse.readJsonSync(path.join(PINNED, "package.json"));
/** Each package, with its peers. */
const PEERS = { "ant-design-vue": ["vue"], "better-auth": [], "drizzle-orm": [], googleapis: [], vuetify: ["vue"] };

function install({ root }, name) {
  const names = [name, ...PEERS[name], "typescript"];
  const dependencies = Object.fromEntries(names.map((one) => [one, PACKAGE_JSON.dependencies[one]]));
  fse.copySync(PINNED, root);
  fse.writeJsonSync(path.join(root, "package.json"), { ...PACKAGE_JSON, dependencies });
  // For a subset, `npm install` drops the rest and keeps the locked versions.
  execSync("npm install --ignore-scripts --legacy-peer-deps --no-audit --no-fund", { cwd: root, stdio: "pipe" });
  fs.writeFileSync(path.join(root, "main.ts"), `export * from "${name}";\n`);
  const compilerOptions = { strict: true, noEmit: true, target: "es2023", module: "preserve", skipLibCheck: true };
  fse.writeJsonSync(path.join(root, "tsconfig.json"), { compilerOptions, files: ["main.ts"] });
}

/** Calls `report` with each row's name, label and run, and the run that its ratio is to. */
export function timeHeavyPackages(report) {
  for (const name of Object.keys(PEERS)) {
    const project = new BenchProject([]);
    try {
      install(project, name);
      const yardstick = project.tsc();
      const run = project.tool(["rewrite"]);
      const givenUp = run.result.packages.filter(({ withdrawnFor }) => withdrawnFor).length;
      const note = `tsc ${yardstick.seconds.toFixed(1)} s, ${givenUp} packages given up`;
      report(`heavy-${name}`, `heavy: ${name}, cold`, { ...run, note }, yardstick);
    } finally {
      project.dispose();
    }
  }
}
