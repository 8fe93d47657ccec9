import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    root: import.meta.dirname,
    include: ["*.slow.ts"],
    globalSetup: "./registry.ts",
    testTimeout: 600_000,
  },
});
