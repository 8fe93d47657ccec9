import type { Command } from "commander";
import { restoreReport } from "./restore.js";
import { leftAlone, rewriteReport } from "./rewrite-report.js";
import { printJson, printLines, printWarnings, withProgress } from "./terminal.js";

interface Flags {
  remove?: boolean;
  cache: boolean;
  json?: boolean;
}

export function registerInit(program: Command): void {
  program
    .command("init")
    .description("rewrite now, and add a hook that does so after every install")
    .option("--remove", "restore, and take the hook out")
    .option("--no-cache", "neither read nor write the user's cache")
    .option("--json", "print the result as JSON")
    .action((flags: Flags) => (flags.remove ? runRemove(flags) : runInit(flags)));
}

async function runInit({ cache, json }: Flags): Promise<void> {
  const { init } = await import("../commands/init/init.js");
  const result = await withProgress((onProgress) => init({ cache, onProgress }));
  const { rewrite, hooks, wasHooked, changed, warnings } = result;
  printWarnings([...(rewrite ? [...leftAlone(rewrite), ...rewrite.warnings] : []), ...warnings]);
  if (json) return printJson(result);
  printLines([
    ...(rewrite ? rewriteReport(rewrite, {}) : ["Nothing is installed yet, so the next install will rewrite."]),
    "",
    changed.length > 0
      ? `${wasHooked ? "Updated" : "Added"} the hook (${hooks.join(", ")}). Commit ${changed.join(", ")}.`
      : `The hook is already there (${hooks.join(", ")}).`,
  ]);
}

async function runRemove({ json }: Flags): Promise<void> {
  const { remove } = await import("../commands/init/init.js");
  const result = await withProgress((onProgress) => remove({ onProgress }));
  const { restore, changed, warnings } = result;
  printWarnings([...restore.warnings, ...warnings]);
  if (json) return printJson(result);
  printLines([
    ...restoreReport(restore),
    changed.length > 0 ? `Removed the hook. Commit ${changed.join(", ")}.` : "There is no hook to remove.",
  ]);
}
