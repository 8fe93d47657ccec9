// A framework's checker turns each component into TypeScript, checks that, and maps the errors back. So do we.
import type { ts } from "ts-morph";
import { memoize } from "../../base/collections.js";

export interface Span {
  file: string;
  start: number;
  end: number;
}

/** The TypeScript that stands for a component, or for a part of one. */
export interface Translation {
  /** Its file name in the program. With the name of the source, it takes the source's place. */
  name: string;
  code: string;
  kind: ts.ScriptKind;
  /** The files that it was made from. */
  sources: string[];
  /** Where the framework's checker reports an error on a range of the code. Absent if it drops such an error. */
  reportedAt: (start: number, end: number, errorCode?: number) => Span | undefined;
  /** The text that a range of the code stands for. Absent unless the user wrote both of its ends. */
  writtenAt: (start: number, end: number) => Span | undefined;
}

export interface Translator {
  /** Gives nothing for a file that is checked as it is. The same texts give the same objects. */
  translate: (file: string, view: SourceView) => Translation[];
  /** Declarations that the translations need, and that no tsconfig lists. */
  globals?: string[];
  /** What the framework's checker sets, whatever the tsconfig says. */
  options?: ts.CompilerOptions;
}

export interface SourceView {
  read: (file: string) => string | undefined;
  keepsOneVersion?: boolean;
  /** A program of the sources, untranslated, whose declaration files need not be parsed again. */
  outline?: ts.Program;
}

/** A translator that needs nothing but a file's own text. */
export function byText(
  translate: (file: string, text: string) => Translation[],
  takes: RegExp,
): Translator["translate"] {
  const versionsOf = memoize<string, Map<string, Translation[]>>(() => new Map());
  return (file, { read, keepsOneVersion }) => {
    const text = takes.test(file) ? read(file) : undefined;
    if (text === undefined) return [];
    const versions = versionsOf(file);
    if (keepsOneVersion && !versions.has(text)) versions.clear();
    if (!versions.has(text)) versions.set(text, translate(file, text));
    return versions.get(text)!;
  };
}

const BY_TREE = new WeakMap<ts.SourceFile, Translation>();

export function setTranslation(tree: ts.SourceFile, translation: Translation): void {
  BY_TREE.set(tree, translation);
}

export function translationOf(tree: ts.SourceFile): Translation | undefined {
  return BY_TREE.get(tree);
}

/** Where the user wrote a range of a tree. Absent for code that a framework made up. */
export function writtenRange(tree: ts.SourceFile, start: number, end: number): Span | undefined {
  const translation = translationOf(tree);
  return translation ? translation.writtenAt(start, end) : { file: tree.fileName, start, end };
}

export function writtenSpanOf(node: ts.Node): Span | undefined {
  return writtenRange(node.getSourceFile(), node.getStart(), node.end);
}

/** Where to point the user for a node. This is laxer than `writtenSpanOf`, and is no place for an edit. */
export function shownSpanOf(node: ts.Node): Span | undefined {
  return writtenSpanOf(node) ?? translationOf(node.getSourceFile())?.reportedAt(node.getStart(), node.end);
}
