import { explainingFileErrors } from "../../base/file-errors.js";
import { causesOf } from "./causes.js";
import { installedVersions, planDeclarations } from "./compile/declarations.js";
import { staleAmong } from "./marks/stale.js";
import type { ExplainOptions, ExplainResult } from "./results.js";
import { Session } from "./session.js";
import { Tracer } from "./trace/tracer.js";

/** Finds the errors that a rewrite gives the project, and the declaration behind each. It changes nothing. */
export function explain(options: ExplainOptions = {}): Promise<ExplainResult> {
  return explainingFileErrors(async () => {
    const session = await Session.open(options);
    const project = session.compare(await planDeclarations(session.standing, options));
    const { marks, judgeable, report } = session.contentsOf(project);
    const errors = session.newErrorsOf(project);
    const causes = causesOf(errors, project, new Tracer(project), session);
    const stale = staleAmong(judgeable, project).map(({ file, start }) =>
      session.placeAt(file, project.textOf(file), start),
    );
    return { ...report, errorCount: errors.length, causes, marks: { count: marks.length, stale } };
  });
}

/** The `errorCount` of `explain` alone. Straight after a rewrite this takes no planning, and little more than `tsc`. */
export function countNewErrors(options: ExplainOptions = {}): Promise<number> {
  return explainingFileErrors(async () => {
    const session = await Session.open(options);
    const { standing } = session;
    const versions =
      standing.changes.length === 0 ? installedVersions(standing) : await planDeclarations(standing, options);
    return session.newErrorsOf(session.compare(versions)).length;
  });
}
