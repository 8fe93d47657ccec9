// How a mark says "unchecked" at one place.
import path from "node:path";
import type { ts } from "ts-morph";
import { memoize } from "../../base/collections.js";
import { readJsonObject } from "../../base/json.js";
import { resolveFolder } from "../../base/tool.js";
import { isTemplateCode } from "../../program/frameworks/angular.js";
import { isComponent, scriptsIn } from "../../program/frameworks/scripts.js";
import type { Span } from "../../program/frameworks/translation.js";
import { importedMarkNames, MARK_COMMENT, MARK_MODULE, MARK_NAME } from "../../program/marks.js";
import { isJavaScript } from "../../program/syntax.js";
import type { Comparison } from "../compare/comparison.js";
import { scriptAt } from "../imports.js";

export interface Spelling {
  /** An Angular template has no type syntax, only `$any(…)`. */
  language: "typescript" | "jsdoc" | "angular";
  /** `Promise<any>` becomes `Promise<Unchecked>`, and `User` becomes `Unchecked<User>`. With `wraps`, both happen. */
  spell: (type: string, wraps?: boolean) => string;
  /** What follows the mark. Empty unless it is of version 1. */
  comment: string;
  /** The name to import, where the file lacks it. */
  import?: string;
}

/** Gives `undefined` where no mark can be written. */
export type SpellingAt = (span: Span, node: ts.Node, name?: string) => Spelling | undefined;

type Naming = Pick<Spelling, "import"> & { name: string };

/** Strings are matched too, so that the word is left alone in them. It is a key before a colon. */
const ANY = /"[^"]*"|'[^']*'|(?<![\w$.])any(?![\w$]|\??:)/g;

export function hasAny(type: string): boolean {
  return [...type.matchAll(ANY)].some(([found]) => found === "any");
}

export function spellingsIn(project: Comparison): SpellingAt {
  const { programs, workspace } = project.setting;
  const { ts } = programs;
  const declarationsFor = memoize((folder: string) => {
    const tool = resolveFolder("soundly-typed", folder);
    return (tool && programs.onDisk(`${tool}/dist/src/types.d.cts`)) ?? "";
  });
  /** Svelte's markup takes TypeScript from version 5. */
  const takesTypesInMarkup = (file: string): boolean => {
    const svelte = file.endsWith(".svelte") && resolveFolder("svelte", path.dirname(file));
    return !svelte || parseInt(String(readJsonObject(`${svelte}/package.json`)?.version)) >= 5;
  };
  const namings = new Map<string, Naming>();

  const namingAt = (file: string, offset: number, name: string, isJsDoc: boolean): Naming => {
    const text = project.textOf(file);
    const script = isJsDoc ? undefined : scriptAt(ts, file, text, offset);
    if (script && importedMarkNames(ts, script).includes(name)) return { name };
    // An import would turn a script into a module, or meet a name that the file already has.
    const isModule = script?.statements.length && (isComponent(file) || ts.isExternalModule(script));
    const isFree = !new RegExp(`(type|interface|class|enum|import|as|[{,])\\s+${name}\\b`).test(text);
    return isModule && isFree ? { name, import: name } : { name: `import("${MARK_MODULE}").${name}` };
  };

  return ({ file, start }, node, wanted = MARK_NAME) => {
    if (!workspace.isEditable(file)) return undefined;
    if (isTemplateCode(node.getSourceFile().fileName)) return { language: "angular", spell: String, comment: "" };
    const language = isJavaScript(node) ? "jsdoc" : "typescript";
    const blocks = isComponent(file) ? scriptsIn(file, project.textOf(file)) : undefined;
    const block = blocks?.find((each) => each.start <= start && start < each.end);
    const isInMarkup = blocks && !block;
    const isTyped = file.endsWith(".astro") || blocks?.some(({ isTypeScript }) => isTypeScript);
    if (isInMarkup && language === "typescript" && !(isTyped && takesTypesInMarkup(file))) return undefined;
    // In markup the mark may stand in an attribute, between double quotes.
    const quoted = (type: string): string => (isInMarkup ? type.replaceAll('"', "'") : type);
    if (!declarationsFor(path.dirname(file)).includes(`type ${wanted}<`))
      return wanted === MARK_NAME ? { language, spell: quoted, comment: ` ${MARK_COMMENT}` } : undefined;

    const key = `${file} ${wanted} ${block?.isSeenByMarkup === false ? block.start : ""}`;
    if (!namings.has(key)) namings.set(key, namingAt(file, start, wanted, language === "jsdoc"));
    const { name, import: missing } = namings.get(key)!;
    const spell: Spelling["spell"] = (type, wraps = !hasAny(type)) => {
      if (wanted !== MARK_NAME)
        return `${name}<${type.replace(ANY, (found) => (found === "any" ? "unknown" : found))}>`;
      const named = type.replace(ANY, (found) => (found === "any" ? name : found));
      return quoted(wraps ? `${name}<${named}>` : named);
    };
    return { language, spell, comment: "", import: missing };
  };
}
