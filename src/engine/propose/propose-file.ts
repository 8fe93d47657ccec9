import type { ts } from "ts-morph";
import type { Reason } from "../../../transforms/catalogue.js";
import type { Context, Decision, Edit, Kept } from "../../../transforms/contract.js";
import { isNamedWithin } from "../../../transforms/dotted-names.js";
import { transforms } from "../../../transforms/index.js";
import { findAncestor, isFunctionDeclaration } from "../../../transforms/nodes.js";
import { isExempt } from "../../../transforms/standard-library.js";
import { dottedName } from "../../../transforms/syntax.js";
import { mergeKeyOf } from "../analyse/merge-keys.js";
import { findTooComplex, isWhollyComplex } from "../analyse/too-complex.js";
import type { Settings, Site } from "../model/contract.js";
import type { FileProposal, ProposedEdit } from "../model/stage-results.js";
import { declaredBy, hasKey, type Symbols } from "../symbols/symbols.js";
import { type PluginDecision, withoutCollisions } from "./plugins/edits.js";

/** Runs the transforms over one file and turns their decisions, and the plug-ins', into plain data. Adds to `matchedKeeps`. */
export function proposeFile(
  { name: fileName, tree: file, statements }: { name: string; tree: ts.SourceFile; statements: ts.Statement[] },
  pluginDecisions: PluginDecision[],
  context: Context,
  settings: Settings,
  symbols: Symbols,
  matchedKeeps: Set<string>,
): FileProposal {
  const proposal: FileProposal = { edits: [], kept: [] };
  const describe = editDescriber(symbols);
  const isTooComplex = findTooComplex(symbols);
  const add = (
    transform: string,
    decision: Decision | PluginDecision,
    isExemptName?: (name: string) => boolean,
  ): void => {
    const name = dottedName(decision.node);
    const line = file.getLineAndCharacterOfPosition(decision.node.getStart(file)).line + 1;
    const site: Site = { transform, name, line };
    const keeps = settings.keep.filter((kept) => isNamedWithin(name, kept));
    for (const kept of keeps) matchedKeeps.add(kept);

    const closes = transform === "any" ? context.close.filter((closed) => isNamedWithin(name, closed)) : [];
    if ("patches" in decision) for (const closed of closes) matchedKeeps.add(closed);

    const keep = (reason: Reason, { detail, convention }: Partial<Kept> = {}): void => {
      if (!("tightens" in decision))
        proposal.kept.push({ ...site, reason, ...(detail && { detail }), ...(convention && { convention }) });
    };

    if (isTooComplex(decision.node)) keep("too-complex");
    else if ("reason" in decision) keep(decision.reason, decision);
    else if (keeps.length > 0) keep("configured");
    else if (settings.isForDevelopment && transform === "any" && closes.length === 0) keep("development");
    else if (isExemptName?.(name) && closes.length === 0) keep("standard-library");
    else if (!("changes" in decision)) proposal.edits.push(describe(decision, site));
    else if (decision.changes === "module") proposal.edits.push(describeModuleEdit(decision, site, fileName, symbols));
    else proposal.edits.push({ ...describe(decision, site), pluginChanges: "declaration" });
  };

  const complex = statements.filter(isWhollyComplex);
  const simple = statements.filter((statement) => !complex.includes(statement));
  for (const [transform, run] of transforms) {
    if (!settings.transforms[transform]) continue;
    const isExemptName = (name: string): boolean => context.isStandardLibrary && isExempt(transform, name, context);
    for (const decision of run(simple, context)) add(transform, decision, isExemptName);
  }
  // A statement that is too complex to check can hold thousands of holes, so it is reported as one for each transform.
  for (const statement of complex) {
    const kept: Decision = { node: declaredBy(statement)[0] ?? statement, reason: "too-complex" };
    if (settings.transforms.methods && context.analysis.ownersIn(statement).length > 0) add("methods", kept);
    if (settings.transforms.any && context.analysis.holdsAny(statement)) add("any", kept);
  }
  for (const decision of pluginDecisions) add(decision.transform, decision);
  return pluginDecisions.length > 0 ? withoutCollisions(proposal) : proposal;
}

/** An edit to a module's imports or exports belongs to no declaration, so its id is made from its position. */
function describeModuleEdit(
  { node, patches, effect }: Edit,
  site: Site,
  fileName: string,
  symbols: Symbols,
): ProposedEdit {
  const key = symbols.modulePrefixOf(node.getSourceFile());
  const id = `${site.transform} ${key} ${fileName} ${patches[0]![0]}`;
  return { ...site, id, key, effect, patches, pluginChanges: "module" };
}

/**
 * An edit's id is its declaration's name and a count, such as `any #Event.detail 0`. Declarations that merge get the
 * same ids, and so lose their edits together.
 */
function editDescriber(symbols: Symbols): (edit: Edit, site: Site) => ProposedEdit {
  const counts = new Map<ts.Node, Map<string, number>>();
  return ({ node, patches, effect, merging, tightens }, site) => {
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
      ...(tightens && { tightens }),
      ...(merging && { merging: { mergeKey, rule: merging } }),
    };
  };
}
