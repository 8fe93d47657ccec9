import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Most tests wait for a real compiler or package manager, so no core is kept spare and the limits only catch hangs.
    maxWorkers: "100%",
    testTimeout: 300_000,
    hookTimeout: 400_000,
  },
});
