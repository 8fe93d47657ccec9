import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";
import { flagsForChecking } from "./src/engine/threads/start-worker.js";

/** These are short files that take long. Started last, they would leave the other cores idle. */
const SLOWEST = /(?:lib\/compilers|determinism|definitely-typed)\.test/;

class SlowestFirst extends BaseSequencer {
  async sort(files) {
    const isSlow = ({ moduleId }) => Number(SLOWEST.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/shared-cache.ts",
    // Most tests wait for a real compiler or package manager, so no core is kept spare and the limits only catch hangs.
    maxWorkers: "100%",
    execArgv: flagsForChecking(),
    sequence: { sequencer: SlowestFirst },
    testTimeout: 300_000,
    hookTimeout: 400_000,
  },
});
