import { explainErrors } from "./causes.js";
import { installedVersions, planDeclarations } from "./compare/declarations.js";
import { staleAmong } from "./marks/stale.js";
import type { ErrorCount, ExplainOptions, ExplainResult } from "./results.js";
import { Session } from "./session.js";
import { Tracer } from "./trace/tracer.js";

export function explainProject(options: ExplainOptions): Promise<ExplainResult> {
  return Session.run(options, async (session) => {
    const project = session.compare(await planDeclarations(session.standing, options));
    const { marks, judgeable, report } = session.contentsOf(project);
    const errors = session.newErrorsOf(project);
    const explained = explainErrors(errors, project, new Tracer(project), session);
    const stale = staleAmong(judgeable, project).map(({ file, start }) =>
      session.placeAt(file, project.textOf(file), start),
    );
    return { ...report, errorCount: errors.length, ...explained, marks: { count: marks.length, stale } };
  });
}

/** If the packages on disk are up to date, the rewrite need not be planned again. */
export function countErrors(options: ExplainOptions): Promise<ErrorCount> {
  return Session.run(options, async (session) => {
    const { standing } = session;
    const versions =
      standing.changes.length === 0 ? installedVersions(standing) : await planDeclarations(standing, options);
    return { errorCount: session.newErrorsOf(session.compare(versions)).length, ...session.gaps().shown };
  });
}
