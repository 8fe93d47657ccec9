// Keeps edited files acceptable to the project's own formatter and linter.
import { groupBy } from "../base/collections.js";
import { relativePath } from "../base/paths.js";
import type { Warning } from "../base/warning.js";
import { listSome } from "../base/wording.js";
import type { Draft } from "./answers.js";
import { biome, eslint, oxfmt, prettier, type Tool } from "./tools.js";

export interface Formatted {
  /** For each draft's file: its text, and the tools that changed it. */
  files: Map<string, { text: string; changedBy: string[] }>;
  warnings: Warning[];
}

/** A file gets the first of these that lays it out. */
const FORMATTERS: [name: string, tool: Tool][] = [
  ["Biome", biome],
  ["oxfmt", oxfmt],
  ["Prettier", prettier],
];
const PATIENCE_MS = 30_000;
/** Loading a configuration with dozens of plug-ins takes a long while. */
const LINTER_SLOWNESS = 4;

/** Formats each draft with the tools that would have left its file as it was. A tool that fails is named in a warning. */
export function formatLike(root: string, drafts: Draft[], patience = PATIENCE_MS): Formatted {
  const files: Formatted["files"] = new Map(drafts.map(({ file, after }) => [file, { text: after, changedBy: [] }]));
  const warnings: Warning[] = [];
  /** Gives the drafts that the tool has not laid out. */
  const apply = (name: string, tool: Tool, some: Draft[], time: number): Draft[] => {
    const latest = some.map((draft) => ({ ...draft, after: files.get(draft.file)!.text }));
    const answers = tool(latest, { root, patience: time });
    for (const { file, text } of answers) {
      const known = files.get(file)!;
      if (text !== undefined && text !== known.text) files.set(file, { text, changedBy: [...known.changedBy, name] });
    }
    for (const [failure, failed] of groupBy(answers, (answer) => answer.failure)) {
      const names = listSome(failed.map(({ file }) => relativePath(root, file)));
      const message = `${name} could not lay out ${names}, since ${failure}. Run it yourself.`;
      if (failure) warnings.push({ code: "formatter-failed", message });
    }
    const done = new Set(answers.flatMap(({ file, text, isPartial }) => (text === undefined || isPartial ? [] : file)));
    return some.filter(({ file }) => !done.has(file));
  };
  FORMATTERS.reduce((waiting, [name, tool]) => apply(name, tool, waiting, patience), drafts);
  const sources = drafts.filter(({ file }) => !file.endsWith(".json"));
  apply("ESLint", eslint, sources, patience * LINTER_SLOWNESS);
  return { files, warnings };
}
