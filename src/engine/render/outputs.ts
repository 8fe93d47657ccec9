import type { Patch, Range } from "../../../transforms/contract.js";
import { splice } from "../../base/text/splice.js";
import { offsetsBetween } from "../../base/text/twin-text.js";
import type { InputFile } from "../model/contract.js";
import { readOriginal } from "../model/input-files.js";
import type { ProposedEdit } from "../model/stage-results.js";

/** A file and the edits that apply to it, which were made for `analysed`: the file itself, or its twin. */
export interface Edited {
  file: InputFile;
  analysed: InputFile;
  applied: ProposedEdit[];
}

/** The bytes of the rewritten file. */
export function render(edited: Edited): Buffer {
  const { text, encode } = readOriginal(edited.file);
  return encode(splice(text, patchesOf(edited, text).flat()).text);
}

/** The patches of each edit, in offsets of the file itself. Pass its original text if that is at hand. */
export function patchesOf({ file, analysed, applied }: Edited, text?: string): Patch[][] {
  if (analysed.hash === file.hash) return applied.map(({ patches }) => patches);
  const move = offsetsBetween(readOriginal(analysed).text, text ?? readOriginal(file).text);
  return applied.map(({ patches }) => moved(patches, move));
}

function moved(patches: Patch[], move: (offset: number) => number): Patch[] {
  const movePiece = (piece: string | Range): string | Range =>
    typeof piece === "string" ? piece : [move(piece[0]), move(piece[1])];
  return patches.map(([start, end, ...pieces]) => [move(start), move(end), ...pieces.map(movePiece)]);
}
