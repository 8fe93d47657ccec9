// Files that only a framework's own compiler type-checks, and that `tsc` therefore says nothing about.
import path from "node:path";
import { groupBy } from "../base/collections.js";
import { joinPath } from "../base/paths.js";
import type { Setting } from "./compare/comparison.js";

export interface Unchecked {
  kind: string;
  /** Absolute paths. An inline template goes by the file of its component. */
  files: string[];
  advice: string;
}

const BY_EXTENSION: Record<string, { kind: string; checker: string }> = {
  ".vue": { kind: "Vue component", checker: "vue-tsc" },
  ".svelte": { kind: "Svelte component", checker: "svelte-check" },
  ".astro": { kind: "Astro component", checker: "astro check" },
};
const TEMPLATE = /@Component\(\s*\{[^]*?\btemplate(?:Url\s*:\s*["'`]([^"'`]+)|\s*:)/g;

/** Also tells which sources those files may read, since a mark there can be needed by them alone. */
export function findUnchecked(
  { programs, tsconfigs }: Setting,
  sources: string[],
): { unchecked: Unchecked[]; mayBeRead: (source: string) => boolean } {
  const folders = new Set(tsconfigs.map((tsconfig) => path.dirname(tsconfig.path)));
  const components = new Set(
    [...folders].flatMap((folder) => programs.ts.sys.readDirectory(folder, Object.keys(BY_EXTENSION), [], ["**/*"])),
  );
  const unchecked = [...groupBy(components, (file) => path.extname(file))].map(([extension, files]): Unchecked => {
    const { kind, checker } = BY_EXTENSION[extension]!;
    return { kind, files, advice: adviceFor(checker, "`as any`") };
  });

  const templatesOf = (source: string): string[] =>
    [...(programs.onDisk(source) ?? "").matchAll(TEMPLATE)].map(([, url]) =>
      url === undefined ? source : joinPath(path.dirname(source), url),
    );
  const templates = [...new Set(sources.flatMap(templatesOf))];
  if (templates.length > 0) {
    unchecked.push({ kind: "Angular template", files: templates, advice: adviceFor("ng build", "`$any(…)`") });
  }

  const isImported = (source: string): boolean => {
    const { name, dir } = path.parse(source);
    const specifier = `/${name === "index" ? path.basename(dir) : name}`;
    return [...components].some((file) => programs.onDisk(file)?.includes(specifier));
  };
  return { unchecked, mayBeRead: (source) => templatesOf(source).length > 0 || isImported(source) };
}

function adviceFor(checker: string, cast: string): string {
  return `Run \`${checker}\`. For each new error, check the value, mark it with ${cast}, or add its declaration to "keep".`;
}
