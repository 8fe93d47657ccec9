// Rows that time explain and adopt against tsc on the same sources, with a warm cache.

/** Runs a command on the published sources that the project has, and says what it found. */
const row = (args, noteOf) => (project) =>
  project.withSources((tsconfig) => {
    // The sources' own augmentations are part of what the cache is keyed by.
    project.tool(["rewrite"]);
    const against = project.tsc(tsconfig);
    const run = project.tool([...args, "-p", tsconfig], { exitCodes: [0, 1] });
    if (run.result.errorCount === 0) throw new Error(`${args[0]} found no new errors, so it had nothing to do.`);
    return { ...run, against, note: `${noteOf(run.result)}; tsc took ${against.seconds.toFixed(2)} s` };
  });

const explain = row(["explain"], ({ errorCount, causes }) => `${errorCount} errors, ${causes.length} causes`);
const adopt = row(["adopt", "--force"], ({ errorCount, marks }) => `${errorCount} errors, ${marks.count} marks`);

/** In the form of the rows in rows.js. */
export const ADOPTING_ROWS = {
  explain: { label: "explain, over tsc on the same sources", run: ({ project }) => explain(project) },
  adopt: { label: "adopt, over tsc on the same sources", run: ({ project }) => adopt(project) },
};
