import type { ts } from "ts-morph";
import type { Advice } from "../../transforms/about.js";
import { aboutTransform } from "../../transforms/catalogue.js";
import { groupBy } from "../base/collections.js";
import { excerptOf } from "../base/text/position.js";
import { splice } from "../base/text/splice.js";
import type { Origin } from "../places/origin.js";
import type { DataSource } from "../places/place.js";
import { sourceOf } from "../places/sources.js";
import type { Compiler } from "../program/compiler.js";
import { shownSpanOf, type Span } from "../program/frameworks/translation.js";
import type { Comparison } from "./compare/comparison.js";
import type { Failure } from "./compare/compilation.js";
import { causeKeyOf, type Declarations, type Edit } from "./compare/declarations.js";
import { junctionsOn, knownEditFor, type Junction } from "./hints.js";
import type { Cause, ExplainResult, NewError, Place, SourceCount } from "./results.js";
import type { Session } from "./session.js";
import type { Excuse } from "./trace/excuses.js";
import { originOn } from "./trace/leads.js";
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

/** From this many errors on, a function of the user's that they all pass through is named. */
const FEWEST_SHARING = 3;

interface Traced extends Finding {
  described: NewError;
  /** As a user would name it: `Request.body`, whichever default was edited to close that. */
  source?: DataSource;
  junctions: Junction[];
  origin?: Origin;
}

/** Groups errors by the declaration that causes them, by their source, and by the user's functions that they share. */
export function explainErrors(
  errors: Failure[],
  project: Comparison<Declarations>,
  tracer: Tracer,
  session: Session,
): Pick<ExplainResult, "causes" | "sources" | "shared"> {
  const placeOf = (node: ts.Node): Place[] => {
    const span = spanOf(node);
    return span ? [session.placeAt(span.file, project.textOf(span.file), span.start)] : [];
  };
  const onError = (done: number): void =>
    session.options.onProgress?.({ stage: "analyse", done, total: errors.length });
  const traced = tracer.explain(errors, onError).map((finding): Traced => {
    const {
      error,
      leads,
      edits: [edit],
    } = finding;
    const sides = tracer.sidesOf(error.tsconfig);
    const origins = leads.map((lead) => originOn(sides.lens, lead));
    const entries = leads.flatMap(({ trail }, index) => [origins[index]?.place ?? [], trail].flat().find(spanOf) ?? []);
    const known = leads[0] && knownEditFor(sides, leads[0], (file) => project.textOf(file));
    const [origin] = origins;
    return {
      ...finding,
      origin,
      described: {
        ...session.describe(error, project, [...new Set(entries)].flatMap(placeOf)),
        ...(known && { edit: known }),
        ...(tracer.isTest(error.file) && { inTest: true as const }),
      },
      source: origin
        ? sourceOf(sides.lens, origin.declarations[0]!)
        : edit && { package: edit.package, declaration: edit.name },
      junctions: leads.slice(0, 1).flatMap((lead) => junctionsOn(sides, lead)),
    };
  });

  const causes = [...groupBy(traced, ({ edits: [edit], excuse }) => edit && `${causeKeyOf(edit)} ${excuse}`).values()]
    .map((group) => causeOf(group, project, session))
    .sort((a, b) => Number(a.package === null) - Number(b.package === null) || b.errors.length - a.errors.length);
  const shared = [
    ...groupBy(
      traced.flatMap(({ junctions }) => junctions),
      ({ declaration }) => declaration,
    ).values(),
  ]
    .filter(({ length }) => length >= FEWEST_SHARING)
    .flatMap((group) => {
      const { kind, name, declaration } = group[0]!;
      return placeOf(declaration).map((place) => ({ kind, name, ...place, errorCount: group.length }));
    })
    .sort((a, b) => b.errorCount - a.errorCount);
  return { causes, sources: sourcesOf(traced, tracer), shared };
}

/** In a chain that runs over several lines, the last name is what reads the declaration. */
function spanOf(node: ts.Node): Span | undefined {
  const { name, expression } = node as { name?: ts.Node; expression?: { name?: ts.Node } };
  return shownSpanOf(name ?? expression?.name ?? node);
}

function sourcesOf(traced: Traced[], { isTest }: Tracer): SourceCount[] {
  return [...groupBy(traced, ({ source, error }) => JSON.stringify([source, isTest(error.file)])).values()]
    .map((group): SourceCount => {
      const places = group.map(({ described }) => described.sources[0] ?? described);
      return {
        package: null,
        declaration: null,
        ...group[0]!.source,
        inTests: isTest(group[0]!.error.file),
        placeCount: new Set(places.map(({ file, line, column }) => `${file}:${line}:${column}`)).size,
        errorCount: group.length,
      };
    })
    .sort(
      (a, b) => Number(a.inTests) - Number(b.inTests) || b.placeCount - a.placeCount || b.errorCount - a.errorCount,
    );
}

function causeOf(group: Traced[], project: Comparison<Declarations>, session: Session): Cause {
  const { programs } = project.setting;
  const errors = group.map(({ described }) => described);
  const first = group.find(({ origin }) => origin) ?? group[0]!;
  const [edit] = first.edits;
  if (!edit) return { package: null, declaration: null, transform: null, ...UNTRACED, errors };
  const edits = new Set(group.flatMap((each) => each.edits).filter(({ file }) => file === edit.file));
  const original = project.before.texts(edit.file) ?? project.textOf(edit.file);
  return {
    package: edit.package,
    declaration: edit.name,
    source: first.source,
    transform: edit.transform,
    change: {
      version: edit.version,
      file: session.show(edit.file),
      ...changedLines(original, [...edits], (first.origin?.declarations[0] as ts.HasType | undefined)?.type?.getText()),
    },
    ...(first.excuse && { nothingToFix: first.excuse }),
    ...adviceFor(programs.ts, first, original),
    errors,
  };
}

/** @param read The type of what the code reads. Of several defaults, the line that names it comes first. */
function changedLines(
  original: string,
  edits: Edit[],
  read?: string,
): { line: number; before: string[]; after: string[] } {
  const rewritten = splice(
    original,
    edits.flatMap(({ patches }) => patches),
  ).text;
  const [before, after] = [original.split(/\r\n?|\n/), rewritten.split(/\r\n?|\n/)];
  const all = [...before.keys()].filter((index) => before[index] !== after[index]);
  const changed = all
    .slice(
      Math.max(
        0,
        all.findIndex((index) => read && before[index]!.includes(`${read} =`)),
      ),
    )
    .slice(0, MOST_LINES_SHOWN);
  const excerptsOf = (lines: string[]): string[] =>
    changed.flatMap((index) => {
      const column = [...before[index]!].findIndex((character, at) => character !== after[index]?.[at]);
      return excerptOf(lines[index] ?? "", column < 0 ? before[index]!.length : column) || [];
    });
  return { line: (changed[0] ?? 0) + 1, before: excerptsOf(before), after: excerptsOf(after) };
}

function adviceFor(ts: Compiler, { edits: [edit], leads: [lead], excuse, origin }: Traced, original: string): Advice {
  if (excuse === "wiring" && edit!.isInStandardLibrary) return { ...EXCUSES.wiring, fix: EXCUSES.unread.fix };
  if (excuse) return EXCUSES[excuse];
  const about = aboutTransform(edit!.transform);
  if (!about) return PLUG_IN;
  if (!lead) return RELIES_ON_FORM;
  const [[source], [start]] = [lead.trail, edit!.patches[0]!];
  const isDefault = /=\s*$/.test(original.slice(Math.max(0, start - 8), start));
  const advice = about.advise({
    isOverride: lead.clash?.parameters.length === 0 && ts.isClassElement(source),
    isTypeArgument: !origin && (isDefault || ts.isTypeNode(source)),
    isParameter: ts.isParameter(origin?.place ?? source) || Boolean(lead.clash?.parameters.length),
  });
  return advice ?? RELIES_ON_FORM;
}
