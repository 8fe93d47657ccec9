import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    root: import.meta.dirname,
    include: ["*.slow.ts"],
    globalSetup: "./registry.ts",
    // The first test that needs the newer versions of pnpm installs them, which two must not do at once.
    fileParallelism: false,
    testTimeout: 600_000,
  },
});
