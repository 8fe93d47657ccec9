import type { Command } from "commander";
import { leftAlone, rewriteReport } from "./rewrite-report.js";
import { printJson, printLines, printWarnings, withProgress } from "./terminal.js";

export function registerInit(program: Command): void {
  program
    .command("init")
    .description("rewrite now, and add a hook that does so after every install")
    .option("--no-cache", "neither read nor write the user's cache")
    .option("--json", "print the result as JSON")
    .action(async ({ cache, json }: { cache: boolean; json?: boolean }) => {
      const { init } = await import("../commands/init/init.js");
      const result = await withProgress((onProgress) => init({ cache, onProgress }));
      const { rewrite, hooks, changed, warnings } = result;
      printWarnings([...(rewrite ? [...leftAlone(rewrite), ...rewrite.warnings] : []), ...warnings]);
      if (json) return printJson(result);
      printLines([
        ...(rewrite ? rewriteReport(rewrite, {}) : ["Nothing is installed yet, so the next install will rewrite."]),
        "",
        changed.length > 0
          ? `Added the hook (${hooks.join(", ")}). Commit ${changed.join(", ")}.`
          : `The hook is already there (${hooks.join(", ")}).`,
      ]);
    });
}
