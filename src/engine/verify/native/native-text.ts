import type { Patch } from "../../../../transforms/contract.js";
import { countWhile, lazy, memoize, reachable } from "../../../base/collections.js";
import { offsetsWithDocComments, withoutDocComments } from "../../../base/text/doc-comments.js";
import { splice } from "../../../base/text/splice.js";
import type { Repeat } from "../../model/stage-results.js";
import type { Round } from "../round/round.js";

/** A file as the native checker gets it. */
export interface NativeText {
  text: string;
  /** The offsets of the draft that an offset of `text` stands for. */
  draftOffsets: (offset: number) => number[];
}

/**
 * Leaves out doc comments, and names each type literal that repeats, so that it is checked twice and not every time:
 *
 *     const a: Shape<{ id: Text }>       const a: Shape<{ id: Text }>
 *     const b: Shape<{ id: Text }>  ->   const b: Shape<$repeat15>
 *                                        type $repeat15 = { id: Text }
 */
export function nativeTextOf(path: string, round: Round): NativeText {
  const draft = round.textOf(path);
  const inDraft = (offset: number): number => round.rewritten(path)?.spliced.splicedOffset(offset) ?? offset;
  const repeats = round.repeatsAt(path).map(([start, end, first]): Repeat => {
    const from = inDraft(start);
    return [from, from + end - start, inDraft(first)];
  });
  // The line break keeps a `@ts-ignore` above a literal from reaching what follows it.
  const patchesWithin = (from: number, to: number): Patch[] =>
    repeats
      .slice(...[from, to].map((limit) => countWhile(repeats, ([start]) => start < limit)))
      .map(([start, end, first]) => [start - from, end - from, `\n$repeat${first}`]);

  // Few files have repeats.
  const body =
    repeats.length > 0
      ? splice(draft, patchesWithin(0, draft.length))
      : { text: draft, originalOffset: (at: number) => at };
  const ends = new Map(repeats.map(([start, end, first]) => [first, first + end - start]));
  const firsts = [...ends.keys()];
  let whole = body.text;
  const aliasStarts = firsts.map((from) => {
    const [start, to] = [whole.length, ends.get(from)!];
    whole += `\ntype $repeat${from} = ${splice(draft.slice(from, to), patchesWithin(from, to)).text};`;
    return start;
  });

  const withComments = lazy(() => offsetsWithDocComments(whole));
  const copiesOf = (first: number): number[] => repeats.filter((one) => one[2] === first).map(([start]) => start);
  const firstsAround = (offset: number): number[] => firsts.filter((from) => from < offset && offset < ends.get(from)!);
  // An error in a literal is in each copy, and in each copy of a literal that holds one.
  const placesOf = memoize((first: number) => [
    ...reachable(copiesOf(first), (copy) => firstsAround(copy).flatMap(copiesOf)),
  ]);
  return {
    // A byte that is not UTF-8 is held as a lone surrogate, which JSON cannot carry.
    text: withoutDocComments(whole).toWellFormed(),
    draftOffsets: (offset) => {
      const inWhole = withComments()(offset);
      const first = firsts[countWhile(aliasStarts, (start) => start < inWhole) - 1];
      return first === undefined ? [body.originalOffset(inWhole)] : placesOf(first);
    },
  };
}
