// The suites that install whole compilers, or rewrite whole standard libraries and real packages.
import { defineConfig } from "vitest/config";
import everyday from "../vitest.config.js";

export default defineConfig({ test: { ...everyday.test, include: ["test/{adopt,engine,lib}/*.slow.ts"] } });
