import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { root: import.meta.dirname, include: ["*.slow.ts"], testTimeout: 600_000, hookTimeout: 900_000 },
});
