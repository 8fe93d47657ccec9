import { fileURLToPath, URL } from "node:url";
import { ADOPTING_ROWS } from "./adopting.js";
import { secondLint } from "./lint.js";
import { medianOf } from "./measure.js";

const SCALE = 10;

const baseline = (name) => (bench) => {
  bench.project.restore();
  const run = bench.project.node([
    fileURLToPath(new URL(`baselines/${name}.js`, import.meta.url)),
    bench.project.fileList,
  ]);
  return { ...run, note: run.stdout.trim() };
};

/** A run that wrote nothing where it should have, or the reverse, did not measure what its row says. */
function rewrite(project, { writes }) {
  const run = project.tool(["rewrite"]);
  const { filesWritten, packages } = run.result;
  if (filesWritten > 0 !== writes)
    throw new Error(`The rewrite wrote ${filesWritten} files, which this row does not expect.`);
  return { ...run, note: `${filesWritten} files written, ${packages.length} packages` };
}

/** The first rewrite, which the later rows start from whether or not its own row is shown. */
function cold(bench) {
  return (bench.cold ??= rewrite(bench.project, { writes: true }));
}

/**
 * In the order in which they run: those with a budget come straight after the yardstick, since a machine's speed drifts.
 * Each gives a measured run and a `note`, and `against` when its ratio is to something other than the yardstick.
 */
export const ROWS = {
  cold: { label: "cold", run: cold },
  unchanged: {
    label: "unchanged (median of 5)",
    run(bench) {
      cold(bench);
      return medianOf(5, () => rewrite(bench.project, { writes: false }));
    },
  },
  afterwards: {
    label: "tsc afterwards",
    run(bench) {
      cold(bench);
      const run = bench.project.tsc();
      return { ...run, note: `${run.errors} errors` };
    },
  },
  added: {
    label: "one small package added",
    run(bench) {
      cold(bench);
      bench.project.addSmallPackage();
      const run = rewrite(bench.project, { writes: true });
      bench.project.restore();
      bench.project.removeSmallPackage();
      return run;
    },
  },
  cached: {
    label: "cached, after a reinstall",
    run(bench) {
      cold(bench);
      bench.project.restore();
      return rewrite(bench.project, { writes: true });
    },
  },
  parse: { label: "baseline: parsing alone", run: baseline("parse") },
  autofix: { label: "baseline: method-signature-style autofix", run: baseline("autofix") },
  check: {
    label: "check, over tsc on the same sources",
    run({ project }) {
      project.restore();
      return project.withSources((tsconfig, lines) => {
        const against = project.tsc(tsconfig);
        const run = project.tool(["check", "-p", tsconfig], { exitCodes: [0, 1] });
        const note = `${run.result.findings.length} findings in ${lines} lines; tsc took ${against.seconds.toFixed(2)} s`;
        return { ...run, against, note };
      });
    },
  },
  lint: { label: "second lint of an edited file", run: secondLint },
  ...ADOPTING_ROWS,
  scaling: {
    label: `cold, with ${SCALE} times the packages`,
    run(bench) {
      const once = cold(bench);
      bench.project.restore();
      bench.project.clearCache();
      bench.project.multiplyPackages(SCALE);
      const run = rewrite(bench.project, { writes: true });
      return { ...run, note: `${(run.seconds / once.seconds).toFixed(1)} times cold; ${run.note}` };
    },
  },
};
