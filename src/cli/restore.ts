import type { Command } from "commander";
import { counted } from "../base/wording.js";
import { isDependencyScript } from "../commands/init/dependency-script.js";
import { printJson, printLines, printWarnings, withProgress } from "./terminal.js";

export function registerRestore(program: Command): void {
  program
    .command("restore")
    .description("put the originals back, byte for byte")
    .argument("[paths...]", "files and folders (default: everything that is rewritten)")
    .option("--quiet", "print only warnings and errors")
    .option("--json", "print the result as JSON")
    .action(async (paths: string[], { quiet, json }: { quiet?: boolean; json?: boolean }) => {
      if (paths.length === 0 && isDependencyScript()) return;
      const { restore } = await import("../commands/restore/restore.js");
      const result = await withProgress((onProgress) => restore({ paths, onProgress }));
      const { filesRestored, packages, removed, warnings } = result;
      printWarnings(warnings);
      if (json) printJson(result);
      else if (quiet) return;
      else if (filesRestored + removed.length === 0) printLines(["Nothing to restore."]);
      else {
        if (filesRestored > 0)
          printLines([`Restored ${counted(filesRestored, "file")} in ${counted(packages.length, "package")}.`]);
        if (removed.length > 0) printLines([`Removed ${counted(removed.length, "@typescript/lib-* package")}.`]);
      }
    });
}
