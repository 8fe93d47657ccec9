import fs from "node:fs";
import { createRequire, SourceMap, type SourceMapPayload, type SourceMapping } from "node:module";
import path from "node:path";
import vm from "node:vm";
import type { ts } from "ts-morph";
import { countWhile, lazy, memoize } from "../../base/collections.js";
import { withSlashes } from "../../base/paths.js";
import { resolveFolder } from "../../base/tool.js";
import type { Compiler } from "../compiler.js";
import type { Tsconfig } from "../tsconfig.js";
import { scriptsIn } from "./scripts.js";
import { mapThrough, type Segment } from "./segments.js";
import { byText, type Span, type Translation, type Translator } from "./translation.js";

interface Svelte2tsx {
  svelte2tsx: (text: string, options: object) => { code: string; map: SourceMapPayload };
  internalHelpers: {
    get_global_types: (system: ts.System, isSvelte3: boolean, svelte: string, shims: string) => string[];
    upsertKitFile: (
      ts: Compiler,
      file: string,
      paths: typeof KIT_PATHS,
      parse: () => ts.SourceFile,
    ) => { text: string; addedCode: { originalPos: number; inserted: string }[] } | undefined;
  };
}

const KIT_PATHS = {
  clientHooksPath: "src/hooks.client",
  serverHooksPath: "src/hooks.server",
  universalHooksPath: "src/hooks",
  paramsPath: "src/params",
};
/** svelte-check gives types to what these SvelteKit files export, such as the parameter of `load`. */
const TRANSLATED = /\.svelte$|\/(\+[^/]+|hooks(\.\w+)?|params\/[^/]+)\.[jt]s$/;
const [IGNORE_START, IGNORE_END] = ["/*Ωignore_startΩ*/", "/*Ωignore_endΩ*/"];

export function svelteTranslator(ts: Compiler, tsconfig: Tsconfig, checkerFolder: string): Translator {
  const require = createRequire(tsconfig.path);
  const bundle = `${checkerFolder}/dist/src/index.js`;
  const own = ownTranslator(tsconfig.path);
  const { svelte2tsx, internalHelpers } = own?.translator ?? translatorIn(bundle);
  const { parse, VERSION: version } = require("svelte/compiler") as { parse: unknown; VERSION: string };
  const svelte = path.dirname(require.resolve("svelte/package.json"));

  const ofComponent = (file: string, text: string): Translation => {
    const scripts = scriptsIn(file, text);
    const isTsFile = scripts.some(({ isTypeScript }) => isTypeScript);
    const kind = isTsFile ? ts.ScriptKind.TS : ts.ScriptKind.JS;
    try {
      const options = { parse, version, filename: file, isTsFile, mode: "ts", typingsNamespace: "svelteHTML" };
      const { code, map } = svelte2tsx(text, { ...options, emitJsDoc: true, typescript: ts });
      // The translation moves the script, and such a comment counts only at the top of a file.
      const directive = /^\s*(\/\/\s*@ts-(no)?check\b)/.exec(text.slice(scripts[0]?.start))?.[1];
      const prefix = directive ? `${directive}\n` : "";
      return { name: file, kind, code: prefix + code, ...mapBack(file, text, code, map, prefix.length) };
    } catch {
      // A component that does not parse has no types, for svelte-check either, which reports it.
      return { name: file, kind, code: "", ...mapThrough(file, []) };
    }
  };
  const ofKitFile = (file: string, text: string): Translation[] => {
    const parseFile = (): ts.SourceFile => ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
    const typed = internalHelpers.upsertKitFile(ts, file, KIT_PATHS, parseFile);
    if (!typed?.addedCode.length) return [];
    const kind = file.endsWith(".ts") ? ts.ScriptKind.TS : ts.ScriptKind.JS;
    return [{ name: file, kind, code: typed.text, ...mapThrough(file, segmentsBetween(typed.addedCode, text.length)) }];
  };
  return {
    translate: byText(
      (file, text) => (file.endsWith(".svelte") ? [ofComponent(file, text)] : ofKitFile(file, text)),
      TRANSLATED,
    ),
    globals: internalHelpers
      .get_global_types(ts.sys, version.startsWith("3."), svelte, own?.folder ?? path.dirname(bundle))
      .map(withSlashes),
  };
}

/** The svelte2tsx package, if the project has one that loads and is new enough. It has a public entry, unlike the bundle. */
function ownTranslator(tsconfig: string): { translator: Svelte2tsx; folder: string } | undefined {
  const folder = resolveFolder("svelte2tsx", path.dirname(tsconfig));
  try {
    const translator = folder === undefined ? undefined : (createRequire(tsconfig)(folder) as Svelte2tsx);
    return translator && "get_global_types" in translator.internalHelpers ? { translator, folder: folder! } : undefined;
  } catch {
    return undefined;
  }
}

/**
 * svelte-check exports no translator, and loading its bundle starts the command. So the bundle is run without that call.
 * From version 4.8 the translator is in a second file, which loads the bundle.
 */
const translatorIn = memoize((bundle: string): Svelte2tsx => {
  const text = fs.readFileSync(bundle, "utf8");
  const idle = text.replace(/^(\(0, \w+\.)?parseOptions\)?\(/m, "void (");
  if (idle === text) throw new Error("its translator was not found");
  const require = createRequire(bundle);
  const chunk = path.join(path.dirname(bundle), "svelte2tsx-common.js");
  if (!fs.existsSync(chunk))
    return runModule(bundle, `${idle}\nmodule.exports = { svelte2tsx, internalHelpers };`, require);
  const shared = runModule(bundle, idle, require);
  return runModule(chunk, fs.readFileSync(chunk, "utf8"), (name) => (name === "./index.js" ? shared : require(name)));
});

/** Runs a text as a CommonJS module, and gives its exports. */
function runModule(file: string, text: string, require: (name: string) => unknown): Svelte2tsx {
  const module = { exports: {} };
  const run = vm.compileFunction(text, ["exports", "module", "require", "__filename", "__dirname"], { filename: file });
  Reflect.apply(run, undefined, [module.exports, module, require, file, path.dirname(file)]);
  return module.exports as Svelte2tsx;
}

function segmentsBetween(insertions: { originalPos: number; inserted: string }[], size: number): Segment[] {
  let [source, generated] = [0, 0];
  return [...insertions, { originalPos: size, inserted: "" }].map(({ originalPos, inserted }) => {
    const length = originalPos - source;
    const segment = { source, generated, length, generatedLength: length, isReported: (): boolean => true };
    [source, generated] = [originalPos, generated + length + inserted.length];
    return segment;
  });
}

/** @param shift How much text stands before the `code` that the source map describes. */
function mapBack(
  file: string,
  text: string,
  code: string,
  payload: SourceMapPayload,
  shift: number,
): ReturnType<typeof mapThrough> {
  const lineStartsOf = (whole: string): number[] => [0, ...[...whole.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const decoded = lazy(() => ({ map: new SourceMap(payload), inCode: lineStartsOf(code), inText: lineStartsOf(text) }));
  const sourceOf = (offset: number, mustBeCopied: boolean): number | undefined => {
    const { map, inCode, inText } = decoded();
    const line = countWhile(inCode, (start) => start <= offset) - 1;
    const column = offset - (inCode[line] ?? 0);
    const entry = map.findEntry(line, column) as Partial<SourceMapping>;
    if (entry.generatedLine !== line || entry.originalLine === undefined) return undefined;
    const source = inText[entry.originalLine]! + entry.originalColumn!;
    return mustBeCopied && (entry.generatedColumn !== column || text[source] !== code[offset]) ? undefined : source;
  };
  const spanOf = (start: number, end: number, mustBeCopied: boolean): Span | undefined => {
    if (code.lastIndexOf(IGNORE_START, start) > code.lastIndexOf(IGNORE_END, start)) return undefined;
    const [first, last] = [sourceOf(start, mustBeCopied), sourceOf(end - 1, mustBeCopied)];
    if (first === undefined || (mustBeCopied && (last === undefined || last < first))) return undefined;
    return { file, start: first, end: Math.max(first, last ?? first) + 1 };
  };
  return {
    sources: [file],
    reportedAt: (start, end) => spanOf(start - shift, end - shift, false),
    writtenAt: (start, end) => spanOf(start - shift, end - shift, true),
  };
}
