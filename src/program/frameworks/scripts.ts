// The script blocks of a component, found in its text.
import type { Span } from "./translation.js";

export interface ScriptBlock extends Span {
  isTypeScript: boolean;
  /** False for a script that Astro sends to the browser, which is a module of its own. */
  isSeenByMarkup: boolean;
}

const FRONTMATTER = /^(\s*---)([^]*?)^---/m;
/** A comment is matched too, so that a script inside it is passed over. An attribute's value may hold a `>`. */
const SCRIPT = /<!--[^]*?-->|(<script\b(?:[^>"']|"[^"]*"|'[^']*')*(?<!\/)>)([^]*?)<\/script\s*>/g;

export function isComponent(file: string): boolean {
  return /\.(vue|svelte|astro)$/.test(file);
}

export function scriptsIn(file: string, text: string): ScriptBlock[] {
  const isAstro = file.endsWith(".astro");
  const frontmatter = isAstro && /^\s*---/.test(text) ? FRONTMATTER.exec(text) : null;
  return [...(frontmatter ? [frontmatter] : []), ...text.matchAll(SCRIPT)].flatMap((match) => {
    const [, opening, content = ""] = match;
    if (opening === undefined) return [];
    const start = match.index + opening.length;
    const isTypeScript = isAstro || /\slang=["']?(tsx?|typescript)\b/.test(opening);
    return {
      file,
      start,
      end: start + content.length,
      isTypeScript,
      isSeenByMarkup: !isAstro || match === frontmatter,
    };
  });
}
