import { addTo, flatMap, lazy, reachable } from "../../../base/collections.js";
import { countOf, type Key, type ProposedEdit, type Statement } from "../../model/stage-results.js";

export interface Declared {
  unit: number;
  statement: Statement;
}

/** The declarations of the units in a program, linked by which names which. */
export class Reach {
  private readonly declarations = new Map<Key, Declared[]>();
  // Built on demand: the first round needs only `referrers`, and the later rounds only the other two.
  private readonly references = lazy(() => this.linksBy(({ keys, references }) => [keys, references]));
  private readonly referrers = lazy(() => this.linksBy(({ keys, references }) => [references, keys]));
  private readonly heirs = lazy(() => this.linksBy(({ keys, bases }) => [bases, keys]));

  constructor(private readonly statements: Declared[]) {
    for (const declared of statements) {
      for (const key of declared.statement.keys) addTo(this.declarations, key, declared);
    }
  }

  /**
   * Tells which statements to check in the first round. `interface B extends A` can break if `A`, or anything
   * that `A` names, is edited. `declare function f(a: A): void` cannot, since it compares nothing. Even so, a statement is
   * checked if it gets more than a plain `unknown`, if its edit must match another declaration's, or if it names one
   * that is now of another kind.
   */
  affectedBy(edits: ProposedEdit[]): (statement: Statement) => boolean {
    const keysOf = (isWanted: (edit: ProposedEdit) => boolean): Set<Key> =>
      new Set(edits.filter(isWanted).map(({ key }) => key));
    const alwaysDue = keysOf(
      (edit) => !isPlainUnknown(edit) || (edit.merging?.rule === "together" && this.isDeclaredTwice(edit.key)),
    );
    const replaced = new Set([
      ...keysOf(({ effect }) => effect === "redeclaration"),
      ...this.leadingTo(keysOf(({ effect }) => effect === "anything")),
    ]);
    const affected = this.leadingTo(keysOf(({ effect }) => effect !== "redeclaration"));
    return ({ keys, references, obligations }) => {
      const names = (some: Set<Key>): boolean =>
        keys.some((key) => some.has(key)) || references.some((key) => some.has(key));
      return keys.some((key) => alwaysDue.has(key)) || names(replaced) || (countOf(obligations) > 0 && names(affected));
    };
  }

  /**
   * Tells which statements to check again after some edits have gone. That makes assignability looser, so what passed
   * still passes, unless it needs identical types: two declarations of one interface, or `interface C extends A, B`.
   * A statement that lost an edit is checked too, since that can uncover a milder form of the same site.
   */
  unsettledBy(withdrawn: ProposedEdit[]): (statement: Statement) => boolean {
    const changed = new Set(withdrawn.map(({ key }) => key));
    const inherited = reachable(changed, (key) => this.heirs().get(key));
    return ({ keys, bases }) =>
      keys.some((key) => changed.has(key)) || (bases.length > 1 && bases.some((base) => inherited.has(base)));
  }

  /** Tells which statements inherit from an edited declaration, merge with one, or name one that is now of another kind. */
  buildingOn(edits: ProposedEdit[]): (statement: Statement) => boolean {
    const heirs = reachable(new Set(edits.map(({ key }) => key)), (key) => this.heirs().get(key));
    const replaced = new Set(edits.flatMap(({ effect, key }) => (effect === "redeclaration" ? key : [])));
    return ({ keys, references }) => keys.some((key) => heirs.has(key)) || references.some((key) => replaced.has(key));
  }

  /** These declarations, and all from which a chain of references leads to one of them. */
  leadingTo(keys: Set<Key>): Set<Key> {
    return reachable(keys, (key) => this.referrers().get(key));
  }

  /** The statements that declare what this one does, itself included. */
  namesakesOf({ keys }: Statement): Declared[] {
    return flatMap(keys, (key) => this.declarations.get(key));
  }

  /** Numbers the declarations that a statement leads to, nearest first. */
  ranksFrom({ keys, references }: Statement): Map<Key, number> {
    const nearestFirst = reachable([...keys, ...references], (key) => this.references().get(key));
    return new Map([...nearestFirst].map((key, rank) => [key, rank]));
  }

  private linksBy(endsOf: (statement: Statement) => [from: Key[], to: Key[]]): Map<Key, Key[]> {
    const links = new Map<Key, Key[]>();
    for (const { statement } of this.statements) {
      const [sources, targets] = endsOf(statement);
      for (const source of sources) for (const target of targets) addTo(links, source, target);
    }
    return links;
  }

  isDeclaredTwice(key: Key): boolean {
    return (this.declarations.get(key)?.length ?? 0) > 1;
  }
}

/** The obligations were counted in the original text. They hold for `any` turned `unknown`, and for no other new syntax. */
function isPlainUnknown({ effect, patches }: ProposedEdit): boolean {
  const isPlain = (piece: unknown): boolean => typeof piece === "string" && /^(: )?unknown(\[\])?$/.test(piece);
  return effect === "unknown" && patches.every(([, , ...pieces]) => pieces.length === 1 && isPlain(pieces[0]));
}
