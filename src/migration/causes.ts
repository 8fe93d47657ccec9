import type { Advice } from "../../transforms/about.js";
import { aboutTransform } from "../../transforms/catalogue.js";
import { groupBy } from "../base/collections.js";
import { splice } from "../base/text/splice.js";
import type { Compiler } from "../program/compiler.js";
import { shownSpanOf, type Span } from "../program/frameworks/translation.js";
import type { Comparison } from "./compare/comparison.js";
import type { Failure } from "./compare/compilation.js";
import { causeKeyOf, type Declarations, type Edit } from "./compare/declarations.js";
import type { Cause, Place } from "./results.js";
import { excerptOf } from "./places.js";
import type { Session } from "./session.js";
import type { Excuse } from "./trace/excuses.js";
import type { Lead } from "./trace/sides.js";
import type { Finding, Tracer } from "./trace/tracer.js";

const MOST_LINES_SHOWN = 4;

const RELIES_ON_FORM: Advice = {
  why: "No unchecked value was found here: the code relies on the form that the declaration had.",
  fix: 'Follow the new form, or add the declaration to "keep". `soundly-typed adopt` does what is narrowest.',
};
const PLUG_IN: Advice = {
  why: "A plug-in made this declaration stricter.",
  fix: 'Handle what the new type allows, or add the declaration to "keep".',
};
const EXCUSES: Record<Excuse, Advice> = {
  wiring: {
    why: "The code only hands one package's value to another, and the two declarations no longer agree.",
    fix: 'You have nothing to fix. `soundly-typed adopt` adds the declaration to "keep".',
  },
  unread: {
    why: "The code never looks at this value, and only its type no longer fits.",
    fix: "You have nothing to fix. `soundly-typed adopt` settles it in the narrowest way.",
  },
};
const UNTRACED: Advice = {
  why: "These errors appear only with the rewritten declarations, but no single declaration was found to cause them.",
  fix: "`soundly-typed diff <package>` shows what changed in a package that the message names.",
};

/** Groups errors by the declaration that causes them, largest group first. */
export function causesOf(
  errors: Failure[],
  project: Comparison<Declarations>,
  tracer: Tracer,
  session: Session,
): Cause[] {
  const traced = tracer.explain(errors, (done) =>
    session.options.onProgress?.({ stage: "analyse", done, total: errors.length }),
  );
  const groups = groupBy(traced, ({ edits: [edit], excuse }) => edit && `${causeKeyOf(edit)} ${excuse}`);
  const causes = [...groups.values()].map((group): Cause => {
    const errors = group.map(({ error, leads }) =>
      session.describe(error, project, sourcesOf(leads, project, session)),
    );
    const first = group[0]!;
    const [edit] = first.edits;
    if (!edit) return { package: null, declaration: null, transform: null, ...UNTRACED, errors };
    const edits = new Set(group.flatMap((each) => each.edits).filter(({ file }) => file === edit.file));
    const original = project.before.texts(edit.file) ?? project.textOf(edit.file);
    return {
      package: edit.package,
      declaration: edit.name,
      transform: edit.transform,
      change: { version: edit.version, file: session.show(edit.file), ...changedLines(original, [...edits]) },
      ...(first.excuse && { nothingToFix: first.excuse }),
      ...adviceFor(project.setting.programs.ts, first, original),
      errors,
    };
  });
  return causes.sort(
    (a, b) => Number(a.package === null) - Number(b.package === null) || b.errors.length - a.errors.length,
  );
}

/** The first place on each trail that the user wrote. */
function sourcesOf(leads: Lead[], project: Comparison, session: Session): Place[] {
  const spanOf = (node: Lead["trail"][0]): Span | undefined => {
    // In a chain that runs over several lines, the last name is what reads the declaration.
    const { name, expression } = node as { name?: typeof node; expression?: { name?: typeof node } };
    return shownSpanOf(name ?? expression?.name ?? node);
  };
  const starts = new Set(leads.flatMap(({ trail }) => trail.find(spanOf) ?? []));
  return [...starts]
    .map((node) => spanOf(node)!)
    .map(({ file, start }) => session.placeAt(file, project.textOf(file), start));
}

function changedLines(original: string, edits: Edit[]): { line: number; before: string[]; after: string[] } {
  const rewritten = splice(
    original,
    edits.flatMap(({ patches }) => patches),
  ).text;
  const [before, after] = [original.split(/\r\n?|\n/), rewritten.split(/\r\n?|\n/)];
  const changed = [...before.keys()].filter((index) => before[index] !== after[index]).slice(0, MOST_LINES_SHOWN);
  const excerptsOf = (lines: string[]): string[] =>
    changed.flatMap((index) => {
      const column = [...before[index]!].findIndex((character, at) => character !== after[index]?.[at]);
      return excerptOf(lines[index] ?? "", column < 0 ? before[index]!.length : column) || [];
    });
  return { line: (changed[0] ?? 0) + 1, before: excerptsOf(before), after: excerptsOf(after) };
}

function adviceFor(ts: Compiler, { edits: [edit], leads: [lead], excuse }: Finding, original: string): Advice {
  if (excuse === "wiring" && edit!.isInStandardLibrary) return { ...EXCUSES.wiring, fix: EXCUSES.unread.fix };
  if (excuse) return EXCUSES[excuse];
  const about = aboutTransform(edit!.transform);
  if (!about) return PLUG_IN;
  if (!lead) return RELIES_ON_FORM;
  const [[source], [start]] = [lead.trail, edit!.patches[0]!];
  const isDefault = /=\s*$/.test(original.slice(Math.max(0, start - 8), start));
  const advice = about.advise({
    isOverride: lead.clash?.parameters.length === 0 && ts.isClassElement(source),
    isTypeArgument: isDefault || ts.isTypeNode(source),
    isParameter: ts.isParameter(source) || Boolean(lead.clash?.parameters.length),
  });
  return advice ?? RELIES_ON_FORM;
}
