// The one way in which a command edits the user's sources.
import { UserError } from "../../base/errors.js";
import type { Draft } from "../../formatting/answers.js";
import type { Standing } from "../../install/standing.js";
import type { ShowPath } from "../../program/tsconfig.js";
import { applyEdits, type FileEdit } from "../../store/file-edits.js";
import type { EditOptions, EditResult } from "../results.js";
import { Session } from "../session.js";
import { requireCommitted } from "./committed.js";
import { confirm } from "./confirm.js";
import { prepare, type Proposal } from "./prepare.js";

/**
 * Formats what a command proposes, leaves out each file whose JavaScript would change, writes all the rest or none, and
 * has the project's own checkers confirm the result.
 * @param refresh Brings a rewritten install up to date, since the proposal fits what a rewrite would give now.
 */
export async function editSources<Details>(
  options: EditOptions,
  propose: (session: Session) => Promise<Proposal<Details>>,
  refresh: (standing: Standing) => Promise<unknown>,
): Promise<EditResult & Details> {
  const { result, replacements, confirmations, standing, show, failing, others, changesBehaviour } = await Session.run(
    options,
    async (session) => {
      const proposal = await propose(session);
      const [{ standing, show }, { failing, others, changesBehaviour }] = [session, proposal];
      return { ...prepare(session, proposal), standing, show, failing, others, changesBehaviour };
    },
  );
  if (options.dryRun) return result;
  write(result.root, replacements, show, options);
  if (!failing) return result;

  const isRewritten = standing.jobs.some(({ files }) => files.some(({ condition }) => condition === "rewritten"));
  // A setting, or a first import of a schema library, changes what a rewrite gives.
  if (isRewritten && (others.length > 0 || changesBehaviour || standing.changes.length > 0)) {
    await refresh(standing);
    result.warnings = result.warnings.filter(({ code }) => code !== "new-import");
  }
  options.onProgress?.({ stage: "verify", done: 0, total: 1 });
  // Before a rewrite the checker cannot tell whether marks settle its errors, but it can tell whether checks compile.
  return confirm(
    result,
    confirmations,
    show,
    isRewritten || changesBehaviour ? undefined : "the packages are not rewritten yet",
  );
}

function write(root: string, replacements: Draft[], show: ShowPath, { force, onProgress }: EditOptions): void {
  const files = replacements.map(({ file }) => file);
  if (!force) requireCommitted(files, show);
  onProgress?.({ stage: "write", done: 0, total: 1 });
  const edits = replacements.map(({ file, before, after }): FileEdit => [
    file,
    (text) => {
      if (text === before) return after;
      throw new UserError(`${show(file)} changed during the run, so nothing was written.`, "Run again.");
    },
  ]);
  applyEdits(root, edits);
}
