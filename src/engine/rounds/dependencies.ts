import { addTo, lazy, memoize } from "../../base/collections.js";
import { hashOf } from "../../base/text/hash.js";
import type { UnitGraph } from "../graph/units.js";
import { type Digest, type Key, type Scope, VALUE_MARK } from "../model/stage-results.js";

/** The declarations of one name in one unit. */
interface Declared {
  unit: number;
  name: string;
  hash: Sum;
  mentions: string[];
  contents: string[];
}

/** A hash as two numbers of 48 bits. Adding them up hashes a set, in any order and far faster than joining it. */
type Sum = [number, number];
const MODULUS = 2 ** 48;

/** Hashes of what else a cached result depends on, such as which edits currently apply. */
export interface States {
  /** For a unit that is depended on as a whole: the scope's own package, and the standard library. */
  ofUnit: (unit: number) => string;
  /** For the other units: a hash for each name that has a state, such as edits. */
  ofNames?: (unit: number) => Map<string, string>;
}

/**
 * Works out which declarations of other packages a unit can lead to, so that its results outlast an upgrade that
 * changes none of them. It follows plain names, and so finds all that the compiler would, and some namesakes.
 */
export class Dependencies {
  private readonly byName = new Map<string, Declared[]>();

  /**
   * @param digestOf Gives `undefined` for a unit that is not indexed by name, and so counts as changed when any of it
   * does.
   */
  constructor(
    private readonly graph: UnitGraph,
    private readonly digestOf: (unit: number) => Digest | undefined,
  ) {}

  /** Changes when anything changes that can be reached from the scope's unit. */
  keyOf(scope: Scope, { ofUnit, ofNames }: States, details: unknown): string {
    const { graph } = this;
    const pkg = graph.packageOf(scope.unit);
    // Beside a package that it does not usually see, a unit depends on all of the scope.
    const usual = graph.scopeOf(scope.unit).closure;
    const isUsual =
      scope.otherLibrary === undefined ||
      scope.closure.every((unit) => graph.isStandardLibrary(unit) || usual.includes(unit));
    const reached = isUsual ? this.reachedFrom(scope.unit) : undefined;
    const units = scope.closure.map((unit) => {
      const isWhole = !reached || graph.packageOf(unit) === pkg || !this.indexed(unit);
      const state = isWhole ? ofUnit(unit) : this.indexed(unit)!.structure;
      return graph.keyPrefixOf(graph.packageOf(unit)) + state + Number(scope.ambient.includes(unit));
    });
    const sum: Sum = [0, 0];
    for (const { unit, name, hash } of reached ?? []) {
      addUp(sum, hash);
      const state = ofNames?.(unit).get(name);
      if (state) addUp(sum, sumOf(state));
    }
    return hashOf(JSON.stringify([ofUnit(scope.unit), units.sort(), sum, details]));
  }

  /** The declarations in other packages that a unit can lead to, or `undefined` if that cannot be told. */
  private readonly reachedFrom = memoize((own: number): Declared[] | undefined => {
    const { closure } = this.graph.scopeOf(own);
    // What a plug-in writes can name anything.
    if (closure.some((unit) => this.graph.packageOf(unit).settings?.plugins?.length)) return undefined;
    const others = new Set(closure.filter((unit) => unit !== own && this.indexed(unit)));
    if (others.size === 0) return [];
    const digest = this.indexed(own);
    if (!digest) return undefined;

    // The standard library's own references are not followed, so all that merges with it counts.
    const wanted = new Set([...others].flatMap(this.builtInNamesOf));
    for (const { name, mentions } of digest.entries) {
      // What a module passes on is not looked into, unless something mentions it as a whole.
      if (name !== "globalThis") wanted.add(name);
      for (const mention of mentions) wanted.add(mention);
    }
    const reached: Declared[] = [];
    for (const mention of wanted) {
      const isWhole = mention.startsWith("*");
      if (isWhole) wanted.add(mention.slice(1));
      for (const declared of this.byName.get(isWhole ? mention.slice(1) : mention) ?? []) {
        if (declared.unit !== own && !others.has(declared.unit)) continue;
        if (isWhole) for (const name of declared.contents) wanted.add(`*${name}`);
        else if (declared.unit !== own) {
          reached.push(declared);
          for (const name of declared.mentions) wanted.add(name);
        }
      }
    }
    return reached;
  });

  private readonly indexed = memoize((unit: number) => {
    const digest = this.digestOf(unit);
    if (!digest) return undefined;
    const entries = digest.entries.map(([name, hash, mentions, contents]): Declared => {
      const declared = { unit, name, hash: sumOf(hash), mentions, contents };
      addTo(this.byName, name, declared);
      return declared;
    });
    return { structure: digest.structure, entries };
  });

  private readonly builtInNamesOf = memoize((unit: number): string[] =>
    this.graph.partOf(unit).declares.filter((name) => this.builtInNames().has(name)),
  );

  private readonly builtInNames = lazy(
    () =>
      new Set(this.graph.units.flatMap(({ part }, unit) => (this.graph.isStandardLibrary(unit) ? part.declares : []))),
  );
}

/** The name under which a digest lists a declaration: `pkg#Http.Client` gives `Client`. */
export function plainNameOf(key: Key): string {
  return key.slice(Math.max(key.lastIndexOf("."), key.lastIndexOf("#")) + 1).replace(VALUE_MARK, "");
}

function sumOf(hex: string): Sum {
  return [parseInt(hex.slice(0, 12), 16), parseInt(hex.slice(12, 24), 16)];
}

function addUp(sum: Sum, [first, second]: Sum): void {
  sum[0] = (sum[0] + first) % MODULUS;
  sum[1] = (sum[1] + second) % MODULUS;
}
