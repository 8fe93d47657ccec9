import { TRANSFORMS } from "../../../transforms/catalogue.js";
import { groupBy } from "../../base/collections.js";
import { splice } from "../../base/text/splice.js";
import { ADVICE, type Advice } from "./advice.js";
import type { Comparison } from "./compile/comparison.js";
import type { Failure } from "./compile/compilation.js";
import type { Compiler } from "./compile/compiler.js";
import type { Declarations, Edit } from "./compile/declarations.js";
import type { Cause, Place } from "./results.js";
import { excerptOf, type Session } from "./session.js";
import type { Lead } from "./trace/sides.js";
import { causeKeyOf, type Finding, type Tracer } from "./trace/tracer.js";

const MOST_LINES_SHOWN = 4;

/** Groups errors by the declaration that causes them, largest group first. */
export function causesOf(
  errors: Failure[],
  project: Comparison<Declarations>,
  tracer: Tracer,
  session: Session,
): Cause[] {
  const traced = errors.map((error, done) => {
    session.options.onProgress?.({ stage: "analyse", done, total: errors.length });
    return { error, ...tracer.explain(error) };
  });
  const causes = [...groupBy(traced, ({ edits: [edit] }) => edit && causeKeyOf(edit)).values()].map((group): Cause => {
    const errors = group.map(({ error, leads }) => session.describe(error, project, sourcesOf(leads, session)));
    const first = group[0]!;
    const [edit] = first.edits;
    if (!edit) return { package: null, declaration: null, transform: null, ...ADVICE.untraced, errors };
    const edits = new Set(group.flatMap((each) => each.edits).filter(({ file }) => file === edit.file));
    const original = project.before.texts(edit.file) ?? project.textOf(edit.file);
    return {
      package: edit.package,
      declaration: edit.name,
      transform: edit.transform,
      change: { version: edit.version, file: session.show(edit.file), ...changedLines(original, [...edits]) },
      ...adviceFor(project.setting.programs.ts, first, original),
      errors,
    };
  });
  return causes.sort(
    (a, b) => Number(a.package === null) - Number(b.package === null) || b.errors.length - a.errors.length,
  );
}

function sourcesOf(leads: Lead[], session: Session): Place[] {
  return [...new Set(leads.map(({ trail }) => trail[0]))].map((node) => {
    const { fileName, text } = node.getSourceFile();
    // In a chain that runs over several lines, the last name is what reads the declaration.
    const { name, expression } = node as { name?: typeof node; expression?: { name?: typeof node } };
    return session.placeAt(fileName, text, (name ?? expression?.name ?? node).getStart());
  });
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

function adviceFor(ts: Compiler, { edits: [edit], leads: [lead] }: Finding, original: string): Advice {
  const { transform, patches } = edit!;
  if (!Object.hasOwn(TRANSFORMS, transform)) return ADVICE.plugin;
  const isOverride =
    transform === "methods" && lead?.clash?.parameters.length === 0 && ts.isClassElement(lead.trail[0]);
  if (!lead || isOverride) return ADVICE.shape;
  if (transform !== "any") return transform === "enums" ? ADVICE.enums : ADVICE.methods;
  const [start] = patches[0]!;
  const isDefault = /=\s*$/.test(original.slice(Math.max(0, start - 8), start));
  if (isDefault || ts.isTypeNode(lead.trail[0])) return ADVICE.default;
  return ts.isParameter(lead.trail[0]) || lead.clash?.parameters.length ? ADVICE.callback : ADVICE.value;
}
