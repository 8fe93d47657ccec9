// A process that applies ESLint's fixes for layout. Its argument is ESLint's folder. It reads the edited files as JSON
// from stdin, and writes the texts that changed to descriptor 3.
import fs from "node:fs";
import { createRequire } from "node:module";
import { json } from "node:stream/consumers";

export interface Edited {
  file: string;
  before: string;
  after: string;
}

interface Message {
  ruleId: string | null;
}

interface EslintClass {
  new (options: object): {
    lintText: (text: string, options: { filePath: string }) => Promise<{ messages: Message[]; output?: string }[]>;
  };
  /** Absent before version 8.57. */
  configType?: "flat" | "eslintrc";
  version: string;
}

/** Rules whose fixes change nothing that runs, as plug-ins name them. */
const LAYOUT_RULE =
  /sort-imports|import[^/]*\/(?:order|imports|first|newline-after-import)$|^(?:@stylistic|style|prettier)\//;

const installed = createRequire(import.meta.url)(process.argv[2]!) as {
  ESLint: EslintClass;
  loadESLint?: () => Promise<EslintClass>;
};
const ESLint = (await installed.loadESLint?.()) ?? installed.ESLint;
const isLayout = ({ ruleId }: Message): boolean => LAYOUT_RULE.test(ruleId ?? "");
// From version 9 the other rules can be left out, and with them the type check that some need.
const quickly = ESLint.configType === "flat" &&
  parseInt(ESLint.version) >= 9 && {
    ruleFilter: isLayout,
    overrideConfig: { languageOptions: { parserOptions: { project: false, projectService: false } } },
  };

/** A rule that the file broke already would reorder or reformat the user's own code. */
let brokenBefore = new Set<Message["ruleId"]>();
const reader = new ESLint({ ...quickly });
const fixer = new ESLint({
  ...quickly,
  fix: (message: Message) => isLayout(message) && !brokenBefore.has(message.ruleId),
});

const changed: [string, string][] = [];
for (const { file: filePath, before, after } of (await json(process.stdin)) as Edited[]) {
  const [earlier] = await reader.lintText(before, { filePath });
  brokenBefore = new Set(earlier?.messages.map(({ ruleId }) => ruleId));
  const [fixed] = await fixer.lintText(after, { filePath });
  if (fixed?.output !== undefined) changed.push([filePath, fixed.output]);
}
fs.writeFileSync(3, JSON.stringify(changed));
// A parser may have left a watcher running.
process.exit(0);
