// How a mark says "unchecked" at one place.
import path from "node:path";
import type { ts } from "ts-morph";
import type { Patch } from "../../../transforms/contract.js";
import { memoize } from "../../base/collections.js";
import { readJsonObject } from "../../base/json.js";
import { resolveFolder } from "../../base/tool.js";
import { isTemplateCode } from "../../program/frameworks/angular.js";
import { isComponent, scriptsIn } from "../../program/frameworks/scripts.js";
import type { Span } from "../../program/frameworks/translation.js";
import { importOfMark, MARK_COMMENT, MARK_MODULE, MARK_NAME } from "../../program/marks.js";
import { isJavaScript } from "../../program/syntax.js";
import type { Comparison } from "../compare/comparison.js";
import { importPatch, scriptAt } from "./imports.js";

export interface Spelling {
  /** An Angular template has no type syntax, only `$any(…)`. */
  language: "typescript" | "jsdoc" | "angular";
  /** `Promise<any>` becomes `Promise<Unchecked>`, and `User` becomes `Unchecked<User>`. With `wraps`, both happen. */
  spell: (type: string, wraps?: boolean) => string;
  /** What follows the mark. Empty unless it is of version 1. */
  comment: string;
  /** The import to add. Every mark that needs it has the same object. */
  import?: Patch;
}

/** Gives `undefined` where no mark can be written. */
export type SpellingAt = (span: Span, node: ts.Node) => Spelling | undefined;

/** Strings are matched too, so that the word is left alone in them. It is a key before a colon. */
const ANY = /"[^"]*"|'[^']*'|(?<![\w$.])any(?![\w$]|\??:)/g;
const INLINE_NAME = `import("${MARK_MODULE}").${MARK_NAME}`;

export function hasAny(type: string): boolean {
  return [...type.matchAll(ANY)].some(([found]) => found === "any");
}

export function spellingsIn(project: Comparison): SpellingAt {
  const { programs, workspace } = project.setting;
  const { ts } = programs;
  const canImport = memoize((folder: string) => {
    const tool = resolveFolder("soundly-typed", folder);
    return !!tool && !!programs.onDisk(`${tool}/dist/src/types.d.cts`)?.includes(`type ${MARK_NAME}<`);
  });
  /** Svelte's markup takes TypeScript from version 5. */
  const takesTypesInMarkup = (file: string): boolean => {
    const svelte = file.endsWith(".svelte") && resolveFolder("svelte", path.dirname(file));
    return !svelte || parseInt(String(readJsonObject(`${svelte}/package.json`)?.version)) >= 5;
  };
  const namings = new Map<string, Pick<Spelling, "import"> & { name: string }>();

  const namingAt = (file: string, offset: number): Pick<Spelling, "import"> & { name: string } => {
    const text = project.textOf(file);
    const script = scriptAt(ts, file, text, offset);
    if (script && importOfMark(ts, script)) return { name: MARK_NAME };
    // An import would turn a script into a module, or meet a name that the file already has.
    const isModule = isComponent(file) || (script && ts.isExternalModule(script));
    const isFree = !new RegExp(`(type|interface|class|enum|as|[{,])\\s+${MARK_NAME}\\b`).test(text);
    const patch = script && isModule && isFree ? importPatch(ts, script, text) : undefined;
    return patch ? { name: MARK_NAME, import: patch } : { name: INLINE_NAME };
  };

  return ({ file, start }, node) => {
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
    if (!canImport(path.dirname(file))) return { language, spell: quoted, comment: ` ${MARK_COMMENT}` };

    const key = `${file} ${block?.isSeenByMarkup === false ? block.start : ""}`;
    if (!namings.has(key)) namings.set(key, language === "jsdoc" ? { name: INLINE_NAME } : namingAt(file, start));
    const { name, import: patch } = namings.get(key)!;
    const spell: Spelling["spell"] = (type, wraps = !hasAny(type)) => {
      const named = type.replace(ANY, (found) => (found === "any" ? name : found));
      return quoted(wraps ? `${name}<${named}>` : named);
    };
    return { language, spell, comment: "", import: patch };
  };
}
