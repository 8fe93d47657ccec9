// A process that applies ESLint's fixes for layout and for the order of imports. Its argument is ESLint's folder.
import { createRequire } from "node:module";
import path from "node:path";
import { memoize } from "../base/collections.js";
import { answerDrafts } from "./answers.js";

interface Message {
  ruleId: string | null;
}

interface EslintClass {
  new (options: object): {
    lintText: (text: string, options: { filePath: string }) => Promise<{ messages: Message[]; output?: string }[]>;
    findConfigFile: () => Promise<string | undefined>;
  };
  /** Absent before version 8.57. */
  configType?: "flat" | "eslintrc";
  version: string;
}

/** Rules whose fixes should change nothing that runs, as plug-ins name them. */
const LAYOUT_RULE =
  /sort-imports|import[^/]*\/(?:order|imports|first|newline-after-import)$|^(?:@stylistic|style|prettier)\//;
const isLayout = ({ ruleId }: Message): boolean => LAYOUT_RULE.test(ruleId ?? "");
const PACKAGE_FOLDER = process.cwd();

/** ESLint 8.57 and 9 have a class for each kind of configuration. Earlier ones read only .eslintrc, and later ones never. */
const classFor = memoize(async (configType: EslintClass["configType"]): Promise<EslintClass | undefined> => {
  const { ESLint, loadESLint } = createRequire(import.meta.url)(process.argv[2]!) as {
    ESLint: EslintClass;
    loadESLint?: (options: object) => Promise<EslintClass>;
  };
  const found = (await loadESLint?.({ useFlatConfig: configType === "flat" })) ?? ESLint;
  return (found.configType ?? "eslintrc") === configType ? found : undefined;
});

/** The rules that the present file broke before the edit. Their fixes would reorder or reformat the user's own code. */
let brokenBefore = new Set<Message["ruleId"]>();

/** @param flatConfig Without one, ESLint looks for an .eslintrc. */
const lintersFor = memoize(async (flatConfig: string | undefined) => {
  const ESLint = await classFor(flatConfig ? "flat" : "eslintrc");
  if (!ESLint) return undefined;
  // From version 9 the other rules can be left out, and with them the type check that some need.
  const quickly = flatConfig !== undefined &&
    parseInt(ESLint.version) >= 9 && {
      ruleFilter: isLayout,
      overrideConfig: { languageOptions: { parserOptions: { project: false, projectService: false } } },
    };
  const options = { cwd: flatConfig ? path.dirname(flatConfig) : PACKAGE_FOLDER, ...quickly };
  const fix = (message: Message): boolean => isLayout(message) && !brokenBefore.has(message.ruleId);
  return { cwd: options.cwd, reader: new ESLint(options), fixer: new ESLint({ ...options, fix }) };
});

await answerDrafts(async ({ file: filePath, before, after }) => {
  const Flat = await classFor("flat");
  const linters = await lintersFor(Flat && (await new Flat({ cwd: path.dirname(filePath) }).findConfigFile()));
  if (!linters) return undefined;
  // A configuration is a program, which may look at the working directory.
  process.chdir(linters.cwd);
  try {
    const [earlier] = await linters.reader.lintText(before, { filePath });
    brokenBefore = new Set(earlier?.messages.map(({ ruleId }) => ruleId));
  } catch (error) {
    if ((error as { messageTemplate?: string }).messageTemplate === "no-config-found") return undefined;
    throw error;
  }
  const [fixed] = await linters.fixer.lintText(after, { filePath });
  return fixed?.output;
});
