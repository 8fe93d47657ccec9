import { ts } from "ts-morph";
import { leafStatements } from "../../../../transforms/syntax.js";
import { countWhile, groupBy, memoize } from "../../../base/collections.js";
import type { Statement } from "../../model/stage-results.js";
import { checkNodes, syntaxErrorsOf } from "../../program/compiler-internals.js";
import type { Rewritten } from "../../program/sources.js";
import { declaredBy } from "../../symbols/symbols.js";
import type { Draft } from "./draft.js";

/** A statement of the original, by where it starts. */
export interface Place {
  path: string;
  start: number;
  /** A plug-in can write any text, so near its edits every kind of error may be new, even a missing name. */
  seesPluginEdit: boolean;
}

export interface CompileError {
  diagnostic: ts.DiagnosticWithLocation;
  /** Its code and its place in the original text, by which it is matched with an error of the original. */
  identity: string;
}

/** A statement with errors, and the ids of the edits that they were traced to. */
export interface Failure {
  statement: Statement;
  place: Place;
  errors: CompileError[];
  culprits: string[];
  /** The identities of its errors in the original, once that has been compiled. */
  original?: string[];
}

/** A module or a name is missing. No built-in edit removes one, so this is old news unless an edit wrote the name. */
const UNRESOLVED = new Set([2304, 2307, 2503, 2552, 2580, 2583, 2584, 2591, 2694, 2724, 2792, 7016]);

export function mayBeNew(code: number, offset: number, file: Rewritten | undefined): boolean {
  return !UNRESOLVED.has(code) || (file?.spliced.patchesWithin(offset, offset + 1).length ?? 0) > 0;
}

/** Type-checks the given statements of a draft, and nothing else. Returns each one's errors, in order. */
export function diagnose(draft: Draft, places: Place[]): CompileError[][] {
  const statementsIn = memoize((path: string) => {
    const file = draft.program.getSourceFile(path);
    return file
      ? groupBy(leafStatements(file), (statement) => draft.originalOffset(file, statement.getStart(file)))
      : undefined;
  });
  const checker = draft.program.getTypeChecker();
  const nodes = places.map(({ path, start }) =>
    (statementsIn(path)?.get(start) ?? []).flatMap((node) => withMerged(node, checker)),
  );

  const diagnostics = new Map<ts.SourceFile, ts.DiagnosticWithLocation[]>();
  const byFile = groupBy(new Set(nodes.flat()), (node) => node.getSourceFile());
  // Checking an interface's first declaration can put an error into another file, so none is read until all are checked.
  for (const [file, statements] of byFile) checkNodes(draft.program, file, statements);
  for (const file of byFile.keys()) {
    const found = [...syntaxErrorsOf(file), ...checkNodes(draft.program, file, [])];
    diagnostics.set(
      file,
      found
        .filter((one): one is ts.DiagnosticWithLocation => one.start !== undefined)
        .sort((a, b) => a.start - b.start),
    );
  }

  const errorsIn = (node: ts.Node, { seesPluginEdit }: Place): CompileError[] => {
    const file = node.getSourceFile();
    const all = diagnostics.get(file) ?? [];
    const before = (offset: number): number => countWhile(all, ({ start }) => start < offset);
    return all
      .slice(before(node.pos), before(node.end))
      .filter(({ code, start }) => seesPluginEdit || mayBeNew(code, start, draft.rewritten(file.fileName)))
      .map((diagnostic) => ({
        diagnostic,
        identity: `${diagnostic.code} ${file.fileName} ${draft.originalOffset(file, diagnostic.start)}`,
      }));
  };
  // Text that does not parse may have swallowed the statement, so every statement of that file gets the error.
  const isUnparsable = (path: string): ts.SourceFile | undefined => {
    const file = draft.program.getSourceFile(path);
    return file && syntaxErrorsOf(file).length > 0 && diagnostics.has(file) ? file : undefined;
  };
  return places.map((place, index) =>
    [isUnparsable(place.path) ?? nodes[index]!].flat().flatMap((node) => errorsIn(node, place)),
  );
}

/** The compiler checks an interface's bases at its first declaration only, which may be in another package. */
function withMerged(statement: ts.Statement, checker: ts.TypeChecker): ts.Node[] {
  const [declaration] = declaredBy(statement);
  if (!declaration?.name || !ts.isInterfaceDeclaration(statement)) return [statement];
  const merged = checker.getSymbolAtLocation(declaration.name)?.declarations ?? [];
  const firsts = [merged.find(ts.isInterfaceDeclaration), merged.find(ts.isClassDeclaration)];
  return [...new Set([statement, ...firsts.filter((first) => first !== undefined)])];
}

/** The errors that the original does not have. One place can have several with the same code, so they are counted. */
export function newErrors(errors: CompileError[], original: string[] = []): CompileError[] {
  const known = groupBy(original, (identity) => identity);
  return [...groupBy(errors, ({ identity }) => identity)].flatMap(([identity, alike]) =>
    alike.length > (known.get(identity)?.length ?? 0) ? alike : [],
  );
}

export function messageOf(errors: CompileError[]): string {
  return errors
    .map(({ diagnostic }) => `TS${diagnostic.code} ${ts.flattenDiagnosticMessageText(diagnostic.messageText, " ")}`)
    .join(" ");
}
