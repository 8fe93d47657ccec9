import { defineConfig } from "vitest/config";
import { flagsForChecking } from "./src/engine/threads/start-worker.js";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/shared-cache.ts",
    // Most tests wait for a real compiler or package manager, so no core is kept spare and the limits only catch hangs.
    maxWorkers: "100%",
    execArgv: flagsForChecking(),
    testTimeout: 300_000,
    hookTimeout: 400_000,
  },
});
