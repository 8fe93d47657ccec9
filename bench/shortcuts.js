// Holds the shortcuts of verification against two plain ways, on popular packages: checking every statement in every
// round with the bundled compiler, and the project's own tsc with `skipLibCheck` off. It exits 1 on any difference.
import console from "node:console";
import path from "node:path";
import process from "node:process";
import fse from "fs-extra";
import { hashOf } from "../dist/src/base/text/hash.js";
import { plan } from "../dist/src/engine/plan.js";
import { inputOf, installOf } from "../dist/src/install/planning.js";
import { standingOf } from "../dist/src/install/standing.js";
import { BenchProject } from "./project.js";
import { entriesOf, installPackages, SETS } from "./reach-packages.js";

/** A hash of each file that would be rewritten. */
async function planned({ inventory, jobs }, options) {
  const packages = jobs.filter(({ coverage }) => coverage.covered.size > 0).map(inputOf);
  const { outcomeOf } = await plan({ ...installOf(inventory, jobs), packages, ...options });
  const files = packages.filter(({ settings }) => settings).flatMap((input) => outcomeOf(input).files);
  return new Map(files.flatMap(({ path: file, output }) => (output ? [[file, hashOf(output)]] : [])));
}

/** A rewrite keeps lines, and moves columns. */
function errorsInDeclarations(project) {
  const errors = project.tsc("tsconfig.libraries.json").stdout.matchAll(/^(.+)\((\d+),\d+\): error (TS\d+): (.*)/gm);
  return new Map([...errors].map(([, file, line, code, message]) => [`${file}:${line} ${code}`, message]));
}

const project = new BenchProject([]);
try {
  const { root } = project;
  installPackages(root);
  const entries = Object.values(SETS).flatMap(entriesOf);
  fse.outputFileSync(path.join(root, "libraries.ts"), entries.map((name) => `import "${name}";\n`).join(""));
  fse.writeJsonSync(path.join(root, "tsconfig.libraries.json"), {
    extends: "./tsconfig.json",
    compilerOptions: { skipLibCheck: false },
    files: ["libraries.ts"],
    include: [],
  });

  const standing = await standingOf(root);
  const quick = await planned(standing, {});
  const plain = await planned(standing, { nativeChecker: false, checksEverything: true });
  const differing = [...new Set([...quick.keys(), ...plain.keys()])].filter((one) => quick.get(one) !== plain.get(one));
  for (const file of differing) console.log(`differs: ${path.relative(root, file)}`);

  const before = errorsInDeclarations(project);
  project.tool(["rewrite"]);
  const broken = [...errorsInDeclarations(project)].filter(([place]) => !before.has(place));
  for (const [place, message] of broken) console.log(`broken: ${place} ${message}`);

  console.log(`${entries.length} packages, ${quick.size} files rewritten`);
  console.log(`  that differ from checking everything: ${differing.length}`);
  console.log(`  new errors with skipLibCheck off: ${broken.length} (${before.size} were there before)`);
  process.exitCode = differing.length + broken.length > 0 ? 1 : 0;
} finally {
  project.dispose();
}
