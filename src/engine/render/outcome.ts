import type { FileOutcome, InputPackage, KeptSite, PackageOutcome, Site } from "../model/contract.js";
import { relativePathOf } from "../model/input-files.js";
import type { FileProposal, Outline, Proposal, Withdrawal } from "../model/stage-results.js";
import { patchesOf, render, type Edited } from "./outputs.js";

/** A package, and all that has been decided about it. */
export interface Decided {
  pkg: InputPackage;
  outline: Outline;
  proposals: Proposal[];
  withdrawn: Map<string, Withdrawal>;
}

/** Applies the edits that survived verification to a package's originals. */
export function outcomeOf(decided: Decided): PackageOutcome {
  const { outline, proposals, withdrawn } = decided;
  const failures = new Map(
    outline.parts.flatMap(({ files }, index) => files.map((file) => [file, proposals[index]?.failure] as const)),
  );
  const files = filesOf(decided).map(({ name, proposal, ...edited }): FileOutcome => {
    const { path } = edited.file;
    const failure = failures.get(outline.twins[name] ?? name);
    const skipped = outline.skipped[name] ?? (failure && `is in a package that the compiler fails on (${failure})`);
    if (!proposal) return { path, closed: [], kept: [], ...(skipped && { skipped }) };

    const lost = proposal.edits.flatMap((edit): KeptSite[] => {
      const withdrawal = withdrawn.get(edit.id);
      if (edit.spares)
        return withdrawal ? [] : [{ ...siteOf(edit), reason: "mended", detail: declarationOf(edit.spares) }];
      return withdrawal && !edit.tightens ? [{ ...siteOf(edit), ...withdrawal }] : [];
    });
    return {
      path,
      closed: edited.applied
        .filter(({ spares, tightens }) => !spares && !tightens)
        .map(siteOf)
        .sort(byLine),
      kept: [...proposal.kept, ...lost].sort(byLine),
      ...(edited.applied.length > 0 && {
        output: render(edited),
        patched: () => patchesOf(edited).map((patches, index) => ({ ...siteOf(edited.applied[index]!), patches })),
      }),
    };
  });
  return { files, matchedKeeps: [...new Set(proposals.flatMap(({ matchedKeeps }) => matchedKeeps))] };
}

function filesOf({
  pkg,
  outline,
  proposals,
  withdrawn,
}: Decided): (Edited & { name: string; proposal?: FileProposal })[] {
  const inputs = new Map(pkg.files.map((file) => [relativePathOf(pkg, file.path), file]));
  const proposed = new Map(proposals.flatMap(({ files }) => Object.entries(files)));
  return [...inputs].map(([name, file]) => {
    const first = outline.twins[name] ?? name;
    const proposal = proposed.get(first);
    const applied = proposal?.edits.filter(({ id }) => !withdrawn.has(id)) ?? [];
    return { name, file, analysed: inputs.get(first)!, proposal, applied };
  });
}

function siteOf({ transform, name, line }: Site): Site {
  return { transform, name, line };
}

/** `any #MessageEvent<0> 0` gives `MessageEvent`. */
function declarationOf(id: string): string {
  return id.replace(/^[^#]*#|<.*$/g, "");
}

function byLine(a: Site, b: Site): number {
  return a.line - b.line;
}
