import { setImmediate } from "node:timers/promises";
import type { Patch, Range } from "../../../transforms/contract.js";
import { splice } from "../../base/text/splice.js";
import { offsetsBetween } from "../../base/text/twin-text.js";
import type { InputFile, InputPackage } from "../model/contract.js";
import { readOriginal } from "../model/input-files.js";
import type { ProposedEdit } from "../model/stage-results.js";

/** A file and the edits that apply to it, which were made for `analysed`: the file itself, or its twin. */
export interface Edited {
  file: InputFile;
  analysed: InputFile;
  applied: ProposedEdit[];
}

/** The bytes of rewritten files, of which some were rendered while verification was still going on. */
export class Outputs {
  private readonly early = new Map<InputFile, { ids: string; output: Buffer }>();
  private isStopped = false;

  of(edited: Edited): Buffer {
    const early = this.early.get(edited.file);
    this.early.delete(edited.file);
    return early?.ids === idsOf(edited) ? early.output : render(edited);
  }

  /** Works only while this thread would wait. */
  async renderEarly(pkgs: InputPackage[], filesOf: (pkg: InputPackage) => Edited[]): Promise<void> {
    try {
      for (const pkg of pkgs) {
        for (const edited of filesOf(pkg)) {
          await setImmediate();
          if (this.isStopped) return;
          this.early.set(edited.file, { ids: idsOf(edited), output: render(edited) });
        }
      }
    } catch {
      // The same error is thrown when the file is asked for.
    }
  }

  stop(): void {
    this.isStopped = true;
  }
}

function idsOf({ applied }: Edited): string {
  return applied.map(({ id }) => id).join();
}

function render(edited: Edited): Buffer {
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
