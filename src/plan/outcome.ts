import type { Patch, Range } from "../../transforms/contract.js";
import type { FileProposal, Outline, Proposal, Withdrawal } from "../analyse/model.js";
import { splice } from "../text/splice.js";
import { offsetsBetween } from "../text/twin-text.js";
import type { FileOutcome, InputFile, InputPackage, KeptSite, PackageOutcome, Site } from "./contract.js";
import { readOriginal, relativePathOf } from "./originals.js";

/** Applies the edits that survived verification to a package's originals. */
export function outcomeOf(
  owner: InputPackage,
  outline: Outline,
  proposals: Proposal[],
  withdrawn: Map<string, Withdrawal>,
): PackageOutcome {
  const inputs = new Map(owner.files.map((file) => [relativePathOf(owner, file.path), file]));
  const proposed = new Map(proposals.flatMap(({ files }) => Object.entries(files)));
  const failures = new Map(
    outline.parts.flatMap(({ files }, index) => files.map((file) => [file, proposals[index]?.failure] as const)),
  );

  const files = [...inputs].map(([name, file]): FileOutcome => {
    const first = outline.twins[name] ?? name;
    const failure = failures.get(first);
    const skipped = outline.skipped[name] ?? (failure && `is in a package that the compiler fails on (${failure})`);
    const proposal = proposed.get(first);
    if (!proposal) return { path: file.path, closed: [], kept: [], ...(skipped && { skipped }) };
    return render(file, inputs.get(first)!, proposal, withdrawn);
  });
  return { files, matchedKeeps: [...new Set(proposals.flatMap(({ matchedKeeps }) => matchedKeeps))] };
}

function render(
  file: InputFile,
  analysed: InputFile,
  { edits, kept }: FileProposal,
  withdrawn: Map<string, Withdrawal>,
): FileOutcome {
  const siteOf = ({ transform, name, line }: Site): Site => ({ transform, name, line });
  const applied = edits.filter(({ id }) => !withdrawn.has(id));
  const lost = edits.flatMap((edit): KeptSite[] => {
    const withdrawal = withdrawn.get(edit.id);
    return withdrawal ? [{ ...siteOf(edit), ...withdrawal }] : [];
  });
  const byLine = (a: Site, b: Site): number => a.line - b.line;
  const outcome = { path: file.path, closed: applied.map(siteOf).sort(byLine), kept: [...kept, ...lost].sort(byLine) };
  if (applied.length === 0) return outcome;

  const { text, encode } = readOriginal(file);
  let patches = applied.flatMap((edit) => edit.patches);
  if (analysed.hash !== file.hash) patches = moved(patches, offsetsBetween(readOriginal(analysed).text, text));
  return { ...outcome, output: encode(splice(text, patches).text) };
}

function moved(patches: Patch[], move: (offset: number) => number): Patch[] {
  const movePiece = (piece: string | Range): string | Range =>
    typeof piece === "string" ? piece : [move(piece[0]), move(piece[1])];
  return patches.map(([start, end, ...pieces]) => [move(start), move(end), ...pieces.map(movePiece)]);
}
