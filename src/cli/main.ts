#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { toolVersion } from "../discover/tool.js";
import { UserError } from "../errors.js";
import { registerCheck } from "./check.js";
import { registerDiff } from "./diff.js";
import { registerInit } from "./init.js";
import { registerLib } from "./lib.js";
import { registerRestore } from "./restore.js";
import { registerRewrite } from "./rewrite.js";
import { registerStatus } from "./status.js";
import { printError } from "./terminal.js";

const program = new Command("soundly-typed")
  .description("Rewrites installed TypeScript declarations so that tsc rejects code that would crash.")
  .version(toolVersion())
  .exitOverride()
  .configureOutput({ outputError: (message) => printError(usageError(message)) });

registerRewrite(program);
registerRestore(program);
registerStatus(program);
registerDiff(program);
registerLib(program);
registerInit(program);
registerCheck(program);

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  // The install hook starts this file through `node -e`, where commander would count the arguments differently.
  await program.parseAsync(process.argv, { from: "node" });
} catch (error) {
  if (error instanceof UserError) printError(error.message);
  else if (!(error instanceof CommanderError)) printError(`This is a bug in soundly-typed; please report it.`, error);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}

function usageError(message: string): string {
  const [problem = "", suggestion] = message
    .replace(/^error: /, "")
    .trim()
    .split("\n");
  const sentence = problem.replace(/^./, (letter) => letter.toUpperCase()).replace(/\.?$/, ".");
  return `${sentence} ${suggestion?.replace(/^\((.*)\)$/, "$1") ?? "See --help."}`;
}
