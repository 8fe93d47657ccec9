import type { ESLint, Linter, Rule, SourceCode } from "eslint";
import { toolVersion } from "../base/tool.js";
import { FINDING_KINDS, type FindingKind } from "../project/config/check-rules.js";
import { FileChecker, type Report } from "./file-checker.js";

const NAME = "soundly-typed";
const KINDS = Object.keys(FINDING_KINDS) as FindingKind[];

const fileChecker = new FileChecker();
/** ESLint runs each rule apart, and they share one check of the text. */
const checked = new WeakMap<SourceCode, Report[]>();

function reportsFor(context: Rule.RuleContext): Report[] {
  const { sourceCode, filename, cwd, settings } = context;
  const known = checked.get(sourceCode);
  if (known) return known;
  const project = (settings[NAME] as { project?: unknown } | undefined)?.project;
  const { reports, failure } = fileChecker.check({ file: filename, text: sourceCode.text, cwd, project });
  // Whichever rule asks first says it. Throwing would take the other plugins' findings away too.
  if (failure) context.report({ loc: { line: 1, column: 0 }, messageId: "finding", data: { message: failure } });
  checked.set(sourceCode, reports);
  return reports;
}

function ruleFor(kind: FindingKind): Rule.RuleModule {
  return {
    meta: {
      type: "problem",
      docs: { description: `Reports ${FINDING_KINDS[kind].summary}.` },
      hasSuggestions: true,
      messages: { finding: "{{message}}" },
      schema: [],
    },
    create: (context) => ({
      Program() {
        for (const { finding, suggestion } of reportsFor(context).filter((each) => each.finding.rule === kind)) {
          const { line, column, width, message } = finding;
          context.report({
            loc: { start: { line, column: column - 1 }, end: { line, column: column - 1 + width } },
            messageId: "finding",
            data: { message },
            suggest: suggestion && [
              { desc: suggestion.title, fix: (fixer) => fixer.replaceTextRange(suggestion.range, suggestion.text) },
            ],
          });
        }
      },
    }),
  };
}

const recommended: Linter.Config = {
  name: `${NAME}/recommended`,
  rules: Object.fromEntries(KINDS.map((kind) => [`${NAME}/${kind}`, "error"])),
};

/** The findings of `soundly-typed check`, as ESLint rules. */
const plugin: ESLint.Plugin & { configs: { recommended: Linter.Config } } = {
  meta: { name: NAME, version: toolVersion() },
  rules: Object.fromEntries(KINDS.map((kind) => [kind, ruleFor(kind)])),
  configs: { recommended },
};
recommended.plugins = { [NAME]: plugin };

export default plugin;
export const { configs } = plugin;
