import { defineConfig } from "vitest/config";

export default defineConfig({
  // Most tests start a real compiler or package manager, so the limits only catch hangs.
  test: { include: ["test/**/*.test.ts"], testTimeout: 180_000, hookTimeout: 300_000 },
});
