import type { Command } from "commander";
import { counted } from "../base/wording.js";
import type { InitResult } from "../commands/init/init.js";
import { warningsOf } from "./explain-report.js";
import { restoreReport } from "./restore.js";
import { leftAlone, rewriteReport } from "./rewrite-report.js";
import { runApart } from "./run-apart.js";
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
  const result = await withProgress((onProgress) => runApart("init", { cache }, onProgress));
  const { rewrite, hooks, wasHooked, changed, closesEnumsAtInputs, newErrors, notCovered } = result;
  printWarnings([...(rewrite ? [...leftAlone(rewrite), ...rewrite.warnings] : []), ...warningsOf(result)]);
  if (json) return printJson(result);
  printLines([
    ...(rewrite ? rewriteReport(rewrite, {}) : ["Nothing is installed yet, so the next install will rewrite."]),
    "",
    changed.length > 0
      ? `${wasHooked ? "Updated" : "Added"} the hook (${hooks.join(", ")}). Commit ${changed.join(", ")}.`
      : `The hook is already there (${hooks.join(", ")}).`,
    ...(result.scope
      ? []
      : ['Add "scope": "imported" to the configuration for a quicker rewrite, which covers only what you import.']),
    ...(closesEnumsAtInputs
      ? ['Chose "enums": "inputs", which leaves the declarations that you publish as they are.']
      : []),
    ...(result.typeCheck ? ["", ...typeCheckLines(result.typeCheck)] : []),
    ...(rewrite ? ["", ...nextSteps(newErrors, notCovered.length === 0)] : []),
  ]);
}

function typeCheckLines({ script = "typecheck", command }: NonNullable<InitResult["typeCheck"]>): string[] {
  return [
    "The compiler cannot tell that a rewrite is stale. To be sure, start your type check with one:",
    `  ${JSON.stringify(script)}: ${JSON.stringify(command)}`,
  ];
}

function nextSteps(newErrors: number | undefined, isWhole: boolean): string[] {
  if (newErrors === 0) return [`${isWhole ? "The project has" : "The files that were checked have"} no new errors.`];
  return [
    newErrors === undefined ? "If the project has new errors:" : `The project has ${counted(newErrors, "new error")}.`,
    "  `soundly-typed explain` shows what causes each.",
    "  `soundly-typed adopt` marks them, so that the project compiles and new code is checked.",
  ];
}

async function runRemove({ json }: Flags): Promise<void> {
  const { remove } = await import("../commands/init/init.js");
  const result = await withProgress((onProgress) => remove({ onProgress }));
  const { restore, changed, markedFiles, warnings } = result;
  printWarnings([...restore.warnings, ...warnings]);
  if (json) return printJson(result);
  printLines([
    ...restoreReport(restore),
    changed.length > 0 ? `Removed the hook. Commit ${changed.join(", ")}.` : "There is no hook to remove.",
    ...(markedFiles.length > 0
      ? [
          `${counted(markedFiles.length, "file")} ${markedFiles.length === 1 ? "has" : "have"} marks. \`soundly-typed adopt --remove\` takes them out. Run it before you uninstall.`,
        ]
      : []),
  ]);
}
