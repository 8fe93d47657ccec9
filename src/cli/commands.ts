import type { Command } from "commander";
import { allowV8Flags } from "../engine/threads/start-worker.js";
import { registerAdopt } from "./adopt.js";
import { registerCheck } from "./check.js";
import { registerDiff } from "./diff.js";
import { registerExplain } from "./explain.js";
import { registerFix } from "./fix.js";
import { registerInit } from "./init.js";
import { registerLib } from "./lib.js";
import { registerRestore } from "./restore.js";
import { registerRewrite } from "./rewrite.js";
import { registerStatus } from "./status.js";

/** In the order of `--help`. */
export function registerCommands(program: Command): void {
  allowV8Flags();
  registerRewrite(program);
  registerRestore(program);
  registerStatus(program);
  registerDiff(program);
  registerLib(program);
  registerInit(program);
  registerExplain(program);
  registerAdopt(program);
  registerCheck(program);
  registerFix(program);
}
