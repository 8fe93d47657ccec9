// Remembers each file's errors, so that a file is checked again only if something that it can see has changed.
import type { ts } from "ts-morph";
import { addTo, memoize, reachable } from "../../base/collections.js";
import { isInNodeModules } from "../../base/paths.js";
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
interface Known {
  errors: Map<string, Complaint[]>;
  hashes: Map<string, string>;
  /** The files that hold globals or add to other modules, and so are seen without an import. */
  ambient: string[];
}

export interface State extends Known {
  /** The files whose errors may differ from those in another state. */
  affectedSince: (other: Known) => { has: (file: string) => boolean };
}

type Stored = { [Key in keyof Known]: Known[Key] extends Map<infer K, infer V> ? [K, V][] : Known[Key] };

/** Undocumented, and the same from TypeScript 4.2 on. */
type WithReasons = { getFileIncludeReasons?: () => Map<string, { file?: string }[]> };

const EVERYTHING = { has: (): boolean => true };
const HASHES = new WeakMap<ts.SourceFile, string>();

/** Enough for both sides of a project before and after an edit, and for a few trials. */
const MOST_STORED = 12;

export class Verdicts {
  /** By a hash of their texts. Those of earlier runs come first. */
  private readonly statesOf = memoize((tsconfig: Tsconfig) => {
    const packed = this.cache?.get<[string, Stored][]>(this.keyOf(tsconfig));
    const stored = packed ? unpacker()(packed) : [];
    return new Map<string, Known | State>(
      stored.map(([key, { errors, hashes, ambient }]) => [
        key,
        { errors: new Map(errors), hashes: new Map(hashes), ambient },
      ]),
    );
  });

  /** @param salt Stands for all that decides errors besides the texts and the options, such as where imports lead. */
  constructor(
    private readonly ts: Compiler,
    private readonly cache?: Cache,
    private readonly salt = "",
  ) {}

  stateOf(tsconfig: Tsconfig, program: ts.Program, read: Texts): State {
    const trees = program.getSourceFiles();
    const hashes = new Map(trees.map((tree) => [tree.fileName, hashOfTree(tree, read)]));
    const [key, states] = [hashOf(JSON.stringify([...hashes])), this.statesOf(tsconfig)];
    const known = states.get(key);
    if (known && "affectedSince" in known) return known;

    const ambient = trees.filter((tree) => isAmbient(this.ts, tree)).map(({ fileName }) => fileName);
    const state = stateFrom(
      { errors: known?.errors ?? new Map<string, Complaint[]>(), hashes, ambient },
      importersIn(program),
    );
    states.delete(key);
    states.set(key, state);
    return state;
  }

  /** A file's errors in any state that shows it the same. */
  recall(tsconfig: Tsconfig, state: State, file: string): Complaint[] | undefined {
    const showsSame = (other: Known): boolean => other.errors.has(file) && !state.affectedSince(other).has(file);
    return state.errors.get(file) ?? [...this.statesOf(tsconfig).values()].find(showsSame)?.errors.get(file);
  }

  /** For the next command: `explain` and `adopt` start with the check that `init` has made. */
  save(tsconfigs: Tsconfig[]): void {
    for (const tsconfig of this.cache ? tsconfigs : []) {
      const states = [...this.statesOf(tsconfig)].filter(([, { errors }]) => errors.size > 0);
      const fullest = states.toSorted(([, a], [, b]) => a.errors.size - b.errors.size).slice(-2);
      const kept = new Set([...fullest, ...states.slice(fullest.length - MOST_STORED)]);
      const stored = [...kept].map(([key, { errors, hashes, ambient }]) => [
        key,
        { errors: [...errors], hashes: [...hashes], ambient },
      ]);
      this.cache!.set(this.keyOf(tsconfig), pack(stored));
    }
    this.cache?.prune();
  }

  private keyOf({ path, options, frameworkOptions, strays }: Tsconfig): string {
    return hashOf(JSON.stringify([this.salt, this.ts.version, path, options, frameworkOptions, !strays]));
  }
}

/** A state outlives its program. A closure made where the program is in scope would keep each trial's checker alive. */
function stateFrom(known: Known, importers: Map<string, string[]> | undefined): State {
  const { hashes, ambient } = known;
  const affectedSince: State["affectedSince"] = memoize((other) => {
    const changed = [...hashes.keys(), ...other.hashes.keys()].filter(
      (file) => hashes.get(file) !== other.hashes.get(file),
    );
    // An import of a file that is gone leads nowhere now, and so is not among the importers.
    const isGone = changed.some((file) => !hashes.has(file) && !isInNodeModules(file));
    const affected = importers && !isGone && reachable(changed, (file) => importers.get(file));
    return affected && ![...ambient, ...other.ambient].some((file) => affected.has(file)) ? affected : EVERYTHING;
  });
  return { ...known, affectedSince };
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
