// Vue's and Astro's language tools are plug-ins for Volar, and describe their translations in its terms.
import { createRequire } from "node:module";
import type { ts } from "ts-morph";
import { readJsonObject } from "../../base/json.js";
import type { Compiler } from "../compiler.js";
import { mapThrough, type Segment } from "./segments.js";
import { byText, type Translation, type Translator } from "./translation.js";
import type { Tsconfig } from "../tsconfig.js";

interface VirtualCode {
  snapshot: ts.IScriptSnapshot;
  mappings: {
    sourceOffsets: number[];
    generatedOffsets: number[];
    lengths: number[];
    generatedLengths?: number[];
    data: { verification?: boolean | { shouldReport?: (source: string, code: string) => boolean } };
  }[];
}

interface Script {
  fileName?: string;
  code: VirtualCode;
  scriptKind: ts.ScriptKind;
}

interface Plugin<Id> {
  createVirtualCode: (id: Id, language: string, snapshot: ts.IScriptSnapshot) => VirtualCode | undefined;
  disposeVirtualCode?: (id: Id) => void;
  typescript: {
    getServiceScript: (root: VirtualCode) => Script | undefined;
    getExtraServiceScripts?: (file: string, root: VirtualCode) => Script[];
  };
}

interface VueCore {
  createParsedCommandLine: (ts: Compiler, host: ts.System, tsconfig: string) => { vueOptions: Record<string, unknown> };
  createVueLanguagePlugin: (
    ts: Compiler,
    options: unknown,
    vueOptions: unknown,
    name: (id: string) => string,
  ) => Plugin<string>;
  /** Versions 3.0 and 3.1 keep their helper types in a file in node_modules. */
  writeGlobalTypes?: (vueOptions: unknown, write: ts.System["writeFile"]) => string | undefined;
}

interface AstroCore {
  getAstroLanguagePlugin: () => Plugin<{ path: string; fsPath: string }>;
}

export function vueTranslator(ts: Compiler, tsconfig: Tsconfig, checkerFolder: string): Translator {
  // The plug-in's parameters changed with almost every release of 2.0.
  const version = String(readJsonObject(`${checkerFolder}/package.json`)?.version);
  if (/^(?:[01]|2\.0)\./.test(version)) throw new Error(`it takes version 2.1 or later, and ${version} is installed`);
  const core = createRequire(`${checkerFolder}/`)("@vue/language-core") as VueCore;
  const { vueOptions } = core.createParsedCommandLine(ts, ts.sys, tsconfig.path);
  const globalTypesPath = core.writeGlobalTypes?.(vueOptions, (file, text) => ts.sys.writeFile(file, text));
  if (globalTypesPath) vueOptions.globalTypesPath = globalTypesPath;
  const plugin = core.createVueLanguagePlugin(ts, tsconfig.options, vueOptions, (id) => id);
  return { translate: byText((file, text) => translate(ts, plugin, file, "vue", file, text), /\.vue$/) };
}

export function astroTranslator(ts: Compiler, tsconfig: Tsconfig, checkerFolder: string): Translator {
  const core = createRequire(`${checkerFolder}/`)("@astrojs/language-server/dist/core/index.js") as AstroCore;
  const plugin = core.getAstroLanguagePlugin();
  const astro = createRequire(tsconfig.path).resolve("astro/package.json").replaceAll("\\", "/");
  return {
    translate: byText(
      (file, text) => translate(ts, plugin, { path: file, fsPath: file }, "astro", file, text),
      /\.astro$/,
    ),
    globals: ["env.d.ts", "astro-jsx.d.ts"].map((name) => astro.replace(/package\.json$/, name)),
    options: { jsx: ts.JsxEmit.Preserve, allowJs: true },
  };
}

function translate<Id>(
  ts: Compiler,
  plugin: Plugin<Id>,
  id: Id,
  language: string,
  file: string,
  text: string,
): Translation[] {
  const root = plugin.createVirtualCode(id, language, ts.ScriptSnapshot.fromString(text));
  if (!root) return [];
  const { getServiceScript, getExtraServiceScripts } = plugin.typescript;
  const scripts = [getServiceScript(root) ?? [], getExtraServiceScripts?.(file, root) ?? []].flat();
  const translations = scripts.map(({ fileName: name = file, code: { snapshot, mappings }, scriptKind: kind }) => ({
    name,
    kind,
    code: snapshot.getText(0, snapshot.getLength()),
    ...mapThrough(file, mappings.flatMap(segmentsOf)),
  }));
  // The plug-in would otherwise keep the component's syntax trees, and update them in place for the next text.
  plugin.disposeVirtualCode?.(id);
  return translations;
}

function segmentsOf(mapping: VirtualCode["mappings"][number]): Segment[] {
  const { sourceOffsets, generatedOffsets, lengths, generatedLengths = lengths } = mapping;
  const { verification = false } = mapping.data;
  const isReported: Segment["isReported"] = (code) =>
    typeof verification === "object" ? (verification.shouldReport?.("ts", String(code)) ?? true) : verification;
  return sourceOffsets.map((source, index) => ({
    source,
    length: lengths[index]!,
    generated: generatedOffsets[index]!,
    generatedLength: generatedLengths[index]!,
    isReported,
  }));
}
