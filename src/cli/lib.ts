import { Option, type Command } from "commander";
import { PROFILES, type Profile } from "../../transforms/catalogue.js";
import { counted } from "../base/wording.js";
import { isSkippedHook } from "../install/running-hook.js";
import type { LibResult } from "../standard-library/results.js";
import { colours, printJson, printLines, printWarnings, withProgress } from "./terminal.js";

interface Flags {
  out?: string;
  lib?: string[];
  install?: boolean;
  profile?: Profile;
  cache: boolean;
  quiet?: boolean;
  json?: boolean;
}

export function registerLib(program: Command): void {
  program
    .command("lib")
    .description("write a sound standard library as bundles or as replacement packages")
    .option("--out <dir>", "write bundles for noLib to this folder")
    .option("--lib <names...>", "which bundles, such as es2022 dom (default: every edition and host)")
    .option("--install", "write @typescript/lib-* packages, which editors also read")
    .addOption(new Option("--profile <name>", "how much to close (default: the configuration's)").choices(PROFILES))
    .option("--no-cache", "neither read nor write the user's cache")
    .option("--quiet", "print only warnings and errors")
    .option("--json", "print the result as JSON")
    .action(async ({ lib: lists = [], quiet, json, ...options }: Flags) => {
      if (options.install && isSkippedHook(quiet)) return;
      const { lib } = await import("../commands/lib/lib.js");
      // `tsc --lib` takes commas.
      const libs = lists.flatMap((list) => list.split(",")).map((name) => name.trim());
      const result = await withProgress((onProgress) => lib({ ...options, libs, onProgress }));
      // A hook says once what it has to say, and not again at every install.
      if (!quiet || result.filesWritten > 0) printWarnings(result.warnings);
      if (json) printJson(result);
      else if (!quiet) printLines(libReport(result));
    });
}

function libReport({ compiler, profile, filesWritten, bundles, packages }: LibResult): string[] {
  const origin = `from TypeScript ${compiler.version} (${profile} profile)`;
  const what =
    bundles.length > 0 ? counted(bundles.length, "bundle") : counted(packages.length, "@typescript/lib-* package");
  if (filesWritten === 0) return [`Up to date: ${what} ${origin}.`];
  if (bundles.length === 0) {
    return [colours.bold(`Installed ${what} ${origin}.`), "`rewrite` keeps them current, and `restore` removes them."];
  }
  return [
    colours.bold(`Wrote ${what} ${origin}:`),
    ...bundles.map(({ path }) => `  ${path}`),
    'Set "noLib": true in place of "lib", and list one edition and at most one host under "files".',
  ];
}
