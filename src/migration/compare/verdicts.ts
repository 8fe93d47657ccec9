// Remembers each file's errors, so that a file is checked again only if something that it can see has changed.
import type { ts } from "ts-morph";
import { addTo, lazy, memoize, reachable } from "../../base/collections.js";
import { hashOf } from "../../base/text/hash.js";
import { pack, unpacker } from "../../engine/model/packed.js";
import type { Cache } from "../../engine/rounds/cache.js";
import type { Compiler } from "../../program/compiler.js";
import { translationOf, type Span } from "../../program/frameworks/translation.js";
import type { Tsconfig } from "../../program/tsconfig.js";
import type { Texts } from "./declarations.js";

/** An error of the compiler, at its place in what the user wrote. It holds no nodes, so it outlives its program. */
export interface Complaint extends Span {
  /** From 1. Only that of an installed file is used, which is never translated. */
  line: number;
  code: number;
  message: string;
  /** Its place in the program, where that is a translation. */
  translated?: Span;
}

/** One set of texts, and what is known of its files' errors. */
export interface State {
  errors: Map<string, Complaint[]>;
  /** The files whose errors may differ from those in another state. */
  affectedSince: (other: State) => { has: (file: string) => boolean };
  hashes: Map<string, string>;
  /** The files that hold globals or add to other modules, and so are seen without an import. */
  ambient: Set<string>;
}

/** Undocumented, and the same from TypeScript 4.2 on. */
type WithReasons = { getFileIncludeReasons?: () => Map<string, { file?: string }[]> };

const EVERYTHING = { has: (): boolean => true };
const HASHES = new WeakMap<ts.SourceFile, string>();

export class Verdicts {
  private readonly statesOf = memoize<Tsconfig, Map<string, State>>(() => new Map());
  /** How many files of each state the cache knows. */
  private readonly saved = new Map<State, number>();

  /** @param salt Stands for all that decides errors besides the texts and the options, such as where imports lead. */
  constructor(
    private readonly ts: Compiler,
    private readonly cache?: Cache,
    private readonly salt = "",
  ) {}

  stateOf(tsconfig: Tsconfig, program: ts.Program, read: Texts): State {
    const trees = program.getSourceFiles();
    const hashes = new Map(trees.map((tree) => [tree.fileName, hashOfTree(tree, read)]));
    const key = hashOf(JSON.stringify([this.salt, this.ts.version, tsconfig.path, tsconfig.options, [...hashes]]));
    const states = this.statesOf(tsconfig);
    if (states.has(key)) return states.get(key)!;

    const packed = this.cache?.get<[string, Complaint[]][]>(key);
    const importers = importersIn(program);
    const state: State = {
      errors: new Map(packed && unpacker()(packed)),
      hashes,
      ambient: new Set(trees.filter((tree) => isAmbient(this.ts, tree)).map(({ fileName }) => fileName)),
      affectedSince: memoize((other) => {
        const names = [...hashes.keys(), ...other.hashes.keys()];
        const changed = names.filter((file) => hashes.get(file) !== other.hashes.get(file));
        const affected = importers && reachable(changed, (file) => importers.get(file));
        const isContained = affected && ![...state.ambient, ...other.ambient].some((file) => affected.has(file));
        return isContained ? affected : EVERYTHING;
      }),
    };
    states.set(key, state);
    this.saved.set(state, state.errors.size);
    return state;
  }

  /** A file's errors in any state that shows it the same. */
  recall(tsconfig: Tsconfig, state: State, file: string): Complaint[] | undefined {
    const others = lazy(() => [...this.statesOf(tsconfig).values()].filter(({ errors }) => errors.has(file)));
    return (
      state.errors.get(file) ??
      others()
        .find((other) => !state.affectedSince(other).has(file))
        ?.errors.get(file)
    );
  }

  /** For the next command: `explain` and `adopt` start with the check that `init` has made. */
  save(tsconfigs: Tsconfig[]): void {
    for (const [key, state] of tsconfigs.flatMap((tsconfig) => [...this.statesOf(tsconfig)]))
      if (state.errors.size > this.saved.get(state)!) this.cache?.set(key, pack([...state.errors]));
    this.cache?.prune();
  }
}

/** A component's errors are at offsets of its own text, which can move while its translation stays the same. */
function hashOfTree(tree: ts.SourceFile, read: Texts): string {
  if (!HASHES.has(tree)) HASHES.set(tree, hashOf(`${tree.impliedNodeFormat} ${tree.text}`));
  const sources = translationOf(tree)?.sources ?? [];
  return HASHES.get(tree)! + sources.map((source) => hashOf(read(source) ?? "")).join();
}

function importersIn(program: ts.Program): Map<string, string[]> | undefined {
  const reasons = (program as WithReasons).getFileIncludeReasons?.();
  const nameOf = (path: string | undefined): string | undefined =>
    path && program.getSourceFileByPath(path as ts.Path)?.fileName;
  const importers = new Map<string, string[]>();
  for (const [path, why] of reasons ?? [])
    for (const { file } of why) if (nameOf(path) && nameOf(file)) addTo(importers, nameOf(path)!, nameOf(file)!);
  return reasons && importers;
}

function isAmbient(ts: Compiler, tree: ts.SourceFile): boolean {
  const reachesOut = (statement: ts.Statement): boolean =>
    ts.isNamespaceExportDeclaration(statement) ||
    (ts.isModuleDeclaration(statement) && (ts.isStringLiteral(statement.name) || statement.name.text === "global"));
  return !tree.fileName.endsWith(".json") && (!ts.isExternalModule(tree) || tree.statements.some(reachesOut));
}
