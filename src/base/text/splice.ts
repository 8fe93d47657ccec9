import type { Patch } from "../../../transforms/contract.js";
import { countWhile } from "../collections.js";

export interface Spliced {
  original: string;
  text: string;
  /** Where an offset of `text` came from. New text counts as the start of what it replaced. */
  originalOffset: (offset: number) => number;
  /** Where an offset of the original went. Text that was replaced has only its start. */
  splicedOffset: (original: number) => number | undefined;
  /** The indexes of the patches that wrote some of the new text between two offsets of `text`. */
  patchesWithin: (start: number, end: number) => number[];
}

/** A stretch of the result, and the range of the original that it stands for. */
interface Origin {
  offset: number;
  from: number;
  to: number;
  writer: Patch | undefined;
}

/**
 * Applies patches in one pass. A patch inside another applies wherever the outer one repeats its range.
 * Of two patches with the same range, the earlier in the list is the outer one.
 */
export function splice(original: string, patches: readonly Patch[]): Spliced {
  const isInsertion = ([start, end]: Patch): number => Number(start === end);
  const sorted = patches.toSorted((a, b) => a[0] - b[0] || isInsertion(b) - isInsertion(a) || b[1] - a[1]);
  const chunks: string[] = [];
  const origins: Origin[] = [];
  let length = 0;

  const emit = (text: string, from: number, writer?: Patch): void => {
    if (text === "") return;
    chunks.push(text);
    origins.push({ offset: length, from, to: from + (writer ? 1 : text.length), writer });
    length += text.length;
  };

  const render = (start: number, end: number, open: readonly Patch[]): void => {
    let cursor = start;
    for (let index = countWhile(sorted, (patch) => patch[0] < start); index < sorted.length; index++) {
      const patch = sorted[index]!;
      const [from, to, ...pieces] = patch;
      if (from > end) break;
      if (from < cursor || to > end || open.includes(patch)) continue;
      // An insertion at the edge of a repeated range, or a deletion of all of it, belongs to the text around it.
      if (open.length > 0 && from === start && (to === start || (to === end && pieces.length === 0))) continue;
      if (open.length > 0 && from === end) continue;
      emit(original.slice(cursor, from), cursor);
      for (const piece of pieces) {
        if (typeof piece === "string") emit(piece, from, patch);
        else render(piece[0], piece[1], [...open, patch]);
      }
      cursor = to;
    }
    emit(original.slice(cursor, end), cursor);
  };
  render(0, original.length, []);

  const chunkAt = (offset: number): number => countWhile(origins, (origin) => origin.offset <= offset) - 1;
  let byOriginal: Origin[] | undefined;
  let indexes: Map<Patch, number> | undefined;
  return {
    original,
    text: chunks.join(""),
    splicedOffset: (original) => {
      // Where new text is put ahead of a copy, the copy sorts last and wins.
      byOriginal ??= origins.toSorted(
        (a, b) => a.from - b.from || Number(!a.writer) - Number(!b.writer) || b.offset - a.offset,
      );
      const origin = byOriginal[countWhile(byOriginal, ({ from }) => from <= original) - 1];
      return origin && original < origin.to ? origin.offset + original - origin.from : undefined;
    },
    originalOffset: (offset) => {
      const origin = origins[chunkAt(offset)];
      return origin ? origin.from + (origin.writer ? 0 : offset - origin.offset) : 0;
    },
    patchesWithin: (start, end) =>
      origins
        .slice(chunkAt(start), chunkAt(end - 1) + 1)
        .flatMap(({ writer }) =>
          writer ? (indexes ??= new Map(patches.map((patch, index) => [patch, index]))).get(writer)! : [],
        ),
  };
}
