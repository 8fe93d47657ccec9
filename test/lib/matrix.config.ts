import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/lib/full.matrix.ts"],
    globalSetup: "test/support/shared-cache.ts",
    testTimeout: 180_000,
    hookTimeout: 600_000,
  },
});
