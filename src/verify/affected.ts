import type { Key, ProposedEdit, Statement } from "../analyse/model.js";
import { addTo, reachable } from "../collections.js";

/** The declarations of the units in a program, linked by which names which. */
export class Reach {
  private readonly references = new Map<Key, Key[]>();
  private readonly referrers = new Map<Key, Key[]>();
  private readonly heirs = new Map<Key, Key[]>();

  constructor(statements: Iterable<Statement>) {
    for (const { keys, references, bases } of statements) {
      for (const key of keys) {
        for (const reference of references) {
          addTo(this.references, key, reference);
          addTo(this.referrers, reference, key);
        }
        for (const base of bases) addTo(this.heirs, base, key);
      }
    }
  }

  /** A statement can only break if it holds an edit, or leads to a declaration that does. */
  affectedBy(edits: ProposedEdit[]): (statement: Statement) => boolean {
    const affected = reachable(
      edits.map(({ key }) => key),
      (key) => this.referrers.get(key),
    );
    return ({ keys, references }) => [...keys, ...references].some((key) => affected.has(key));
  }

  /**
   * Withdrawing an edit makes assignability looser, so what passed still passes. The exceptions demand identical
   * types: merged declarations, and a member that is inherited along two paths.
   */
  unsettledBy(withdrawn: ProposedEdit[]): (statement: Statement) => boolean {
    const changed = new Set(withdrawn.map(({ key }) => key));
    const inherited = reachable(changed, (key) => this.heirs.get(key));
    return ({ keys, bases }) =>
      keys.some((key) => changed.has(key)) || (bases.length > 1 && bases.some((base) => inherited.has(base)));
  }

  /** How far each declaration is from a statement, by rank. */
  ranksFrom({ keys, references }: Statement): Map<Key, number> {
    const nearestFirst = reachable([...keys, ...references], (key) => this.references.get(key));
    return new Map([...nearestFirst].map((key, rank) => [key, rank]));
  }
}
