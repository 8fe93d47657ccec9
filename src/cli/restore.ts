import type { Command } from "commander";
import { counted } from "../base/wording.js";
import type { RestoreResult } from "../install/results.js";
import { isDependencyScript, isInstallScript } from "../install/running-hook.js";
import { printJson, printLines, printWarnings, withProgress } from "./terminal.js";

export function registerRestore(program: Command): void {
  program
    .command("restore")
    .description("put the originals back, byte for byte")
    .argument("[paths...]", "files and folders (default: everything that is rewritten)")
    .option("--quiet", "print only warnings and errors")
    .option("--json", "print the result as JSON")
    .action(async (paths: string[], { quiet, json }: { quiet?: boolean; json?: boolean }) => {
      // SOUNDLY_TYPED=0 does not skip this: the patch-package that follows it in a hook needs the originals.
      if (paths.length === 0 && isDependencyScript()) return;
      const { restore } = await import("../commands/restore/restore.js");
      const { LostOriginalsError } = await import("../install/obstacles.js");
      try {
        const result = await withProgress((onProgress) => restore({ paths, onProgress }));
        printWarnings(result.warnings);
        if (json) printJson(result);
        else if (!quiet) printLines(restoreReport(result));
      } catch (error) {
        if (!(error instanceof LostOriginalsError && isInstallScript())) throw error;
        printWarnings([error]);
      }
    });
}

export function restoreReport({ filesRestored, packages, removed }: RestoreResult): string[] {
  if (filesRestored + removed.length === 0) return ["Nothing to restore."];
  const files = `${counted(filesRestored, "file")} in ${counted(packages.length, "package")}`;
  return [
    ...(filesRestored > 0 ? [`Restored ${files}.`] : []),
    ...(removed.length > 0 ? [`Removed ${counted(removed.length, "@typescript/lib-* package")}.`] : []),
  ];
}
