// Angular checks the templates of `x.ts` as functions in a file `x.ngtypecheck.ts`, which exists only in memory. There a
// comment after each expression gives its offsets in the template: `(this.name /*3,7*/)`.
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { ts } from "ts-morph";
import { addTo, lazy } from "../../base/collections.js";
import { isDeclarationFile, isInNodeModules, withSlashes } from "../../base/paths.js";
import type { Compiler } from "../compiler.js";
import { sharedTreeOf } from "../sources.js";
import { nodeAt } from "../syntax.js";
import type { Tsconfig } from "../tsconfig.js";
import type { SourceView, Span, Translation, Translator } from "./translation.js";

interface CompilerCli {
  readConfiguration: (tsconfig: string) => { options: ts.CompilerOptions };
  NgtscProgram: new (
    roots: readonly string[],
    options: ts.CompilerOptions,
    host: ts.CompilerHost,
  ) => { compiler: { getTemplateTypeChecker: () => TemplateChecker; getCurrentProgram: () => ts.Program } };
}

type Locate = (location: { tcbPath: string; isShimFile: true; positionInFile: number }) => {
  span: { start: { file: { url: string } } };
  sourceMapping?: { type: string };
  templateSourceMapping?: { type: string };
} | null;

interface TemplateChecker {
  generateAllTypeCheckBlocks: () => void;
  getSourceMappingAtTcbLocation?: Locate;
  /** The name before Angular 20. */
  getTemplateMappingAtTcbLocation?: Locate;
}

/** The code for one source's templates. It holds for as long as they are unchanged, wherever they have moved. */
interface Generated {
  code: string;
  parts: Part[];
}

/** A range of the code, and the text of the template or of the host bindings that it checks. */
interface Part {
  start: number;
  end: number;
  file: string;
  /** Where `text` was in the file when the code was made. */
  offset: number;
  text: string;
}

const HAS_TEMPLATE = /@(Component|Directive)\s*\(/;
const OFFSETS = /\/\*(\d+),(\d+)\*\//g;
const COMMENTS_AFTER = /(\s*\/\*[^*]*\*\/)*/y;
/** Unused names, a comma operator and an implicit `any`, which Angular's own code brings about. */
const DROPPED_CODES = [6133, 6199, 2695, 7006];

export async function angularTranslator(ts: Compiler, tsconfig: Tsconfig, checkerFolder: string): Promise<Translator> {
  const require = createRequire(`${checkerFolder}/`);
  if (require("typescript") !== ts) throw new Error("it uses another TypeScript than the project");
  const cli = (await import(pathToFileURL(require.resolve("@angular/compiler-cli")).href)) as CompilerCli;
  const options = { ...cli.readConfiguration(tsconfig.path).options, _enableTemplateTypeChecker: true };
  const generations = new Map<string, Generated[]>();
  const translations = new Map<string, Translation[]>();

  return {
    translate: (file, view) => {
      if (!view.outline || !file.endsWith(".ts") || isDeclarationFile(file) || isInNodeModules(file)) return [];
      if (!HAS_TEMPLATE.test(view.read(file) ?? "")) return [];
      const offsetsOf = ({ parts }: Generated): number[] =>
        parts.map((part) => nearestOffset(view.read(part.file) ?? "", part));
      const current = (): Generated | undefined => generations.get(file)?.find((each) => !offsetsOf(each).includes(-1));
      if (!current()) for (const [source, code] of generate(ts, cli, options, view)) addTo(generations, source, code);
      const generated = current();
      if (!generated?.parts.length) return [];

      const offsets = offsetsOf(generated);
      const key = `${file} ${generations.get(file)!.indexOf(generated)} ${offsets.join()}`;
      if (!translations.has(key)) translations.set(key, [translationOf(ts, shimOf(file), generated, offsets)]);
      return translations.get(key)!;
    },
  };
}

export function isTemplateCode(name: string): boolean {
  return name.endsWith(".ngtypecheck.ts");
}

function shimOf(file: string): string {
  return file.replace(/\.ts$/, ".ngtypecheck.ts");
}

/** Marks in a component's class move an inline template, but seldom far. */
function nearestOffset(whole: string, { text, offset }: Part): number {
  const [below, above] = [whole.indexOf(text, offset), whole.lastIndexOf(text, offset)];
  return below < 0 || (above >= 0 && offset - above < below - offset) ? above : below;
}

/** Has Angular write the code for every template of the project. Nothing is type-checked here. */
function generate(
  ts: Compiler,
  cli: CompilerCli,
  options: ts.CompilerOptions,
  { read, outline }: SourceView,
): Map<string, Generated> {
  const host: ts.CompilerHost = {
    ...ts.createCompilerHost(options),
    readFile: read,
    getSourceFile: (file, settings) => {
      // Angular writes to the trees of sources, so only those of declarations are shared with it.
      const shared = isDeclarationFile(file) ? sharedTreeOf(outline!, file) : undefined;
      const text = shared ? undefined : read(file);
      return shared ?? (text === undefined ? undefined : ts.createSourceFile(file, text, settings, true));
    },
  };
  const roots = outline!.getRootFileNames().filter((file) => !isTemplateCode(file));
  const { compiler } = new cli.NgtscProgram(roots, options, host);
  const checker = compiler.getTemplateTypeChecker();
  checker.generateAllTypeCheckBlocks();
  const locate = (checker.getSourceMappingAtTcbLocation ?? checker.getTemplateMappingAtTcbLocation)!.bind(checker);

  const program = compiler.getCurrentProgram();
  const partOf = (shim: ts.SourceFile, { pos: start, end }: ts.Node): Part[] => {
    const spans = [...shim.text.slice(start, end).matchAll(OFFSETS)];
    const mapping =
      spans[0] && locate({ tcbPath: shim.fileName, isShimFile: true, positionInFile: start + spans[0].index - 2 });
    // An indirect template is a constant from elsewhere, and its offsets are in no file.
    if (!mapping || (mapping.sourceMapping ?? mapping.templateSourceMapping)?.type === "indirect") return [];
    const file = withSlashes(mapping.span.start.file.url);
    const offset = spans.reduce((least, [, from]) => Math.min(least, Number(from)), Infinity);
    const last = spans.reduce((most, [, , to]) => Math.max(most, Number(to)), 0);
    const text = read(file) ?? "";
    // A `$any(` before the first expression must count as a change, so the text reaches one character further.
    return [{ start, end, file, offset: Math.max(0, offset - 1), text: text.slice(Math.max(0, offset - 1), last + 1) }];
  };
  const sources = program
    .getSourceFiles()
    .filter(({ isDeclarationFile, text }) => !isDeclarationFile && HAS_TEMPLATE.test(text));
  return new Map(
    sources.map(({ fileName }) => {
      const shim = program.getSourceFile(shimOf(fileName));
      const blocks =
        shim?.statements.filter(ts.isFunctionDeclaration).flatMap(({ body }) => body?.statements ?? []) ?? [];
      return [fileName, { code: shim?.text ?? "", parts: blocks.flatMap((block) => partOf(shim!, block)) }];
    }),
  );
}

/** @param offsets Where the text of each part is now. */
function translationOf(ts: Compiler, name: string, { code, parts }: Generated, offsets: number[]): Translation {
  const tree = lazy(() => ts.createSourceFile(name, code, ts.ScriptTarget.Latest, true));
  const commentsAfter = ({ end }: ts.Node): string => {
    COMMENTS_AFTER.lastIndex = end;
    return COMMENTS_AFTER.exec(code)![0];
  };
  /** From the first offset in the comments of a node to the last. */
  const spanOf = (node: ts.Node, comments: string): Span | undefined => {
    const index = parts.findIndex(({ start, end }) => start <= node.pos && node.end <= end);
    const numbers = [...comments.matchAll(OFFSETS)].flatMap(([, from, to]) => [Number(from), Number(to)]);
    if (index < 0 || numbers.length === 0) return undefined;
    const shift = offsets[index]! - parts[index]!.offset;
    return { file: parts[index]!.file, start: Math.min(...numbers) + shift, end: Math.max(...numbers) + shift };
  };
  return {
    name,
    code,
    kind: ts.ScriptKind.TS,
    sources: [...new Set(parts.map(({ file }) => file))],
    reportedAt: (start, _, errorCode = 0) => {
      if (DROPPED_CODES.includes(errorCode)) return undefined;
      for (let node = nodeAt(tree(), start, start + 1); node.parent; node = node.parent) {
        if (commentsAfter(node).includes("/*D:ignore*/")) return undefined;
        const span = spanOf(node, commentsAfter(node));
        if (span) return span;
      }
      return undefined;
    },
    writtenAt: (start, end) => {
      const node = nodeAt(tree(), start, end);
      if (!ts.isExpression(node) || node.getStart() !== start || node.end !== end) return undefined;
      // `a.b` becomes `((a).b /*name*/) /*whole*/`.
      const own = spanOf(node, commentsAfter(node));
      if (!own || !ts.isPropertyAccessExpression(node)) return own;
      const whole = ts.isParenthesizedExpression(node.parent) ? commentsAfter(node.parent) : "";
      return spanOf(node, node.getText() + commentsAfter(node) + whole);
    },
  };
}
