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
    calculateConfigForFile: (file: string) => Promise<{ rules?: object } | undefined>;
  };
  /** Absent before version 8.57. */
  configType?: "flat" | "eslintrc";
}

/** Rules whose fixes should change nothing that runs, as plug-ins name them. */
const LAYOUT_RULE =
  /sort-imports|import[^/]*\/(?:order|imports|first|newline-after-import)$|^(?:@stylistic|style|prettier)\//;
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

await answerDrafts(async ({ file: filePath, before, after }) => {
  const Flat = await classFor("flat");
  const flatConfig = Flat && (await new Flat({ cwd: path.dirname(filePath) }).findConfigFile());
  const ESLint = flatConfig ? Flat : await classFor("eslintrc");
  if (!ESLint) return undefined;
  // A configuration is a program, which may look at the working directory.
  const cwd = flatConfig ? path.dirname(flatConfig) : PACKAGE_FOLDER;
  process.chdir(cwd);
  const config = await new ESLint({ cwd }).calculateConfigForFile(filePath).catch((error: unknown) => {
    if ((error as { messageTemplate?: string }).messageTemplate !== "no-config-found") throw error;
    return undefined;
  });
  const names = Object.keys(config?.rules ?? {});
  if (!names.some((name) => LAYOUT_RULE.test(name))) return undefined;

  // Typed linting is slow, and refuses a new file that is not on disk yet. It goes, with every rule that may need it.
  const rules = Object.fromEntries(names.filter((name) => !LAYOUT_RULE.test(name)).map((name) => [name, "off"]));
  const parserOptions = { project: false, projectService: false };
  const overrideConfig = flatConfig ? { rules, languageOptions: { parserOptions } } : { rules, parserOptions };
  const [earlier] = await new ESLint({ cwd, overrideConfig }).lintText(before, { filePath });
  // The fixes of a rule that the file broke before the edit would reorder or reformat the user's own code.
  const brokenBefore = new Set(earlier?.messages.map(({ ruleId }) => ruleId));
  const fix = ({ ruleId }: Message): boolean => LAYOUT_RULE.test(ruleId ?? "") && !brokenBefore.has(ruleId);
  const [fixed] = await new ESLint({ cwd, overrideConfig, fix }).lintText(after, { filePath });
  return fixed?.output;
});
