#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { UserError } from "../base/errors.js";
import { toolVersion } from "../base/tool.js";
import { registerCommands } from "./commands.js";
import { printError } from "./terminal.js";

const program = new Command("soundly-typed")
  .description("Rewrites installed TypeScript declarations so that tsc rejects code that would crash.")
  .version(toolVersion())
  .exitOverride()
  .configureOutput({ outputError: (message) => printError(usageError(message)) });

registerCommands(program);

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync(commandLine(), { from: "user" });
} catch (error) {
  if (error instanceof UserError) printError(error.message);
  else if (!(error instanceof CommanderError))
    printError("This is a bug in soundly-typed, and not in your project. Keep this trace for a report.", error);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}

/** The install hook starts this file as `node -e "…" soundly-typed rewrite`. Bun, standing in for Node, drops the name. */
function commandLine(): string[] {
  const isNameDropped = process.execArgv.includes("-e") && process.argv[1] !== program.name();
  return process.argv.slice(isNameDropped ? 1 : 2);
}

function usageError(message: string): string {
  const [problem = "", suggestion] = message
    .replace(/^error: /, "")
    .trim()
    .split("\n");
  const sentence = problem.replace(/^./, (letter) => letter.toUpperCase()).replace(/\.?$/, ".");
  return `${sentence} ${suggestion?.replace(/^\((.*)\)$/, "$1") ?? "See --help."}`;
}
