import { Option, type Command } from "commander";
import { PROFILES, type Profile } from "../../transforms/catalogue.js";
import { availableMemory, OutOfMemory } from "../engine/model/memory.js";
import { isHook, isSkippedHook } from "../install/running-hook.js";
import { leftAlone, rewriteReport } from "./rewrite-report.js";
import { printJson, printLines, printWarnings, withProgress } from "./terminal.js";

interface Flags {
  profile?: Profile;
  out?: string;
  dryRun?: boolean;
  cache: boolean;
  quiet?: boolean;
  json?: boolean;
}

export function registerRewrite(program: Command): void {
  program
    .command("rewrite")
    .description("rewrite declarations in place, reversibly")
    .argument("[paths...]", "files and folders (default: what the project can import)")
    .addOption(new Option("--profile <name>", "how much to close (default: the configuration's)").choices(PROFILES))
    .option("--out <dir>", "write a rewritten copy and leave the input alone")
    .option("--dry-run", "report what would change and write nothing")
    .option("--no-cache", "neither read nor write the user's cache")
    .option("--quiet", "print only warnings and errors")
    .option("--json", "print the result as JSON")
    .action(async (paths: string[], { quiet, json, ...options }: Flags) => {
      if (paths.length === 0 && isSkippedHook(quiet)) return;
      const { rewrite, whyHookWaits } = await import("../commands/rewrite/rewrite.js");
      const waiting = paths.length === 0 && isHook() && !json && (await whyHookWaits());
      if (waiting) return printLines([waiting], process.stderr);
      const result = await withProgress((onProgress) => rewrite({ ...options, paths, onProgress }), isHook()).catch(
        explainMemory,
      );
      // A hook says once what it had to leave, and not again at every install.
      const isNews = !quiet || result.filesWritten > 0;
      if (isNews) printWarnings(leftAlone(result, { quiet }));
      printWarnings(
        result.warnings.filter(({ code }) => isNews || !["package-withdrawn", "old-compiler"].includes(code)),
      );
      if (json) printJson(result);
      else if (!quiet) printLines(rewriteReport(result, options));
    });
}

/** Only a hook can be skipped. */
function explainMemory(error: unknown): never {
  if (!(error instanceof OutOfMemory && isHook())) throw error;
  throw new OutOfMemory(availableMemory(), "set SOUNDLY_TYPED=0 for an install that checks no types");
}
