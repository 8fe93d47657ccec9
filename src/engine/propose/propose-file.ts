import type { ts } from "ts-morph";
import type { Context, Edit } from "../../../transforms/contract.js";
import { transforms } from "../../../transforms/index.js";
import { findAncestor, isFunctionDeclaration } from "../../../transforms/nodes.js";
import { isExempt } from "../../../transforms/standard-library.js";
import { dottedName, isNamedWithin } from "../../../transforms/syntax.js";
import { mergeKeyOf } from "../analyse/merge-keys.js";
import type { Settings, Site } from "../model/contract.js";
import type { FileProposal, ProposedEdit } from "../model/stage-results.js";
import { hasKey, type Symbols } from "../symbols/symbols.js";

/** Runs the transforms over one file and turns their decisions into plain data. Adds to `matchedKeeps`. */
export function proposeFile(
  file: ts.SourceFile,
  context: Context,
  settings: Settings,
  symbols: Symbols,
  matchedKeeps: Set<string>,
): FileProposal {
  const proposal: FileProposal = { edits: [], kept: [] };
  const describe = editDescriber(symbols);
  for (const [transform, run] of transforms) {
    if (!settings.transforms[transform]) continue;
    for (const decision of run(file, context)) {
      const name = dottedName(decision.node);
      const line = file.getLineAndCharacterOfPosition(decision.node.getStart(file)).line + 1;
      const site: Site = { transform, name, line };
      const keeps = settings.keep.filter((kept) => isNamedWithin(name, kept));
      for (const kept of keeps) matchedKeeps.add(kept);

      if ("reason" in decision) proposal.kept.push({ ...site, reason: decision.reason, detail: decision.detail });
      else if (keeps.length > 0) proposal.kept.push({ ...site, reason: "configured" });
      else if (context.isStandardLibrary && isExempt(transform, name, context))
        proposal.kept.push({ ...site, reason: "standard-library" });
      else proposal.edits.push(describe(decision, site));
    }
  }
  return proposal;
}

/** An id is a mergeKey and a count, so the same edit has the same id in every declaration that merges with this one. */
function editDescriber(symbols: Symbols): (edit: Edit, site: Site) => ProposedEdit {
  const counts = new Map<ts.Node, Map<string, number>>();
  return ({ node, patches, effect, merging }, site) => {
    const declaration = findAncestor(node, hasKey) as ts.Declaration;
    const mergeKey = mergeKeyOf(node, symbols);
    // A function's overloads are separate declarations, and each has edits of its own.
    const counted = isFunctionDeclaration(declaration) ? declaration.parent : declaration;
    const seen = counts.get(counted) ?? new Map<string, number>();
    const kind = `${site.transform} ${mergeKey}`;
    const count = seen.get(kind) ?? 0;
    counts.set(counted, seen.set(kind, count + 1));
    return {
      ...site,
      id: `${kind} ${count}`,
      key: symbols.keyOf(declaration),
      effect,
      patches,
      ...(merging && { merging: { mergeKey, rule: merging } }),
    };
  };
}
