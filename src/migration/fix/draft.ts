// Writes a set of planned checks into the project, in memory.
import type { ts } from "ts-morph";
import type { Patch, Range } from "../../../transforms/contract.js";
import { groupBy, memoize } from "../../base/collections.js";
import { splice } from "../../base/text/splice.js";
import type { Check, Checkable, Plan, Statement } from "../../places/checks/checkable.js";
import { isComponent } from "../../program/frameworks/scripts.js";
import { identifiersIn } from "../../program/names.js";
import { lineEndOf } from "../../store/file-edits.js";
import type { Comparison } from "../compare/comparison.js";
import type { Declarations } from "../compare/declarations.js";
import { Revision, type Change } from "../compare/revision.js";
import { importLines, importPatches, importRemovals, scriptAt } from "../imports.js";
import { definesHelper, HELPERS_HEADER, helperText, SCHEMAS_HEADER } from "./helpers.js";
import type { Home } from "./homes.js";
import { quoted, Unwritable } from "./schema-text.js";
import { Schemas, type Knowledge } from "./schemas.js";
import { SourceFile } from "./source-file.js";

/** New text, or a range of the old. */
type Piece = string | Range;

export interface Fix extends Checkable {
  plan: Plan;
  home: Home;
  knowledge: Knowledge;
}

export interface Written extends Change {
  fix: Fix;
  /** The generated names that it depends on. */
  needs: Set<string>;
}

export interface Draft {
  /** The checks and the files' own schemas. */
  checks: Revision<Written>;
  /** On top of those, the imports. */
  imports: Revision;
  /** On top of those, the helpers and the shared schemas. */
  comparison: Comparison<Declarations>;
  /** The fixes whose schemas cannot be written. With any of these, the rest of the draft is of no use. */
  refused: Map<Fix, string>;
}

export function draftOf(project: Comparison<Declarations>, fixes: Fix[], warns: boolean): Draft {
  const { ts } = project.setting.programs;
  const refused = new Map<Fix, string>();
  const [written, files, generated] = [[] as Written[], [] as SourceFile[], new Map<string, string>()];
  for (const inHome of groupBy(fixes, ({ home }) => home.helpers).values()) {
    const { home } = inHome[0]!;
    const byScript = groupBy(
      inHome,
      ({ place: { file, start } }) =>
        `${file} ${isComponent(file) && scriptAt(ts, file, project.textOf(file), start, true)!.end}`,
    );
    const sources = [...byScript.values()].map((group) => {
      const {
        home,
        place: { file, start },
      } = group[0]!;
      return [new SourceFile(ts, home, file, project.textOf(file), start), group] as const;
    });
    const shared = new SourceFile(ts, home, home.schemas, project.textOf(home.schemas), 0, sources[0]![0]);
    const definitions = new Map(
      [...new Set(inHome.map(({ knowledge }) => knowledge))].flatMap((each) => [...each.definitions]),
    );
    const schemas = new Schemas({ ...inHome[0]!.knowledge, definitions }, shared);
    for (const [file, group] of sources) {
      files.push(file);
      written.push(...writeChecks(file, group, schemas, refused));
    }
    if (shared.constants.length > 0) generated.set(home.schemas, extended(project, shared, SCHEMAS_HEADER));
    const helpers = new SourceFile(
      ts,
      home,
      home.helpers,
      project.textOf(home.helpers),
      0,
      shared.text ? shared : sources[0]![0],
    );
    const missing = [...schemas.helpers].filter((name) => !definesHelper(helpers.text, name));
    helpers.constants.push(...missing.map((name) => helperText(name, home.library, warns, helpers.style)));
    if (missing.length > 0)
      generated.set(home.helpers, withHelperImport(project, helpers, missing.includes("withProto")));
  }

  const constants = files.map((each): Change => ({ file: each.file, patches: each.constantsPatch() }));
  const plain = new Revision(project, written, constants);
  const unused = files.map((each): Change => ({ file: each.file, patches: unusedImportsOf(each, plain.comparison) }));
  const checks = new Revision(project, written, [...unused, ...constants]);
  const added = files.map(({ file, imports, script }): Change => {
    const text = checks.comparison.textOf(file);
    const start = splice(
      project.textOf(file),
      [...unused, ...constants, ...written].flatMap((each) => (each.file === file ? each.patches : [])),
    ).splicedOffset(script.end - 1);
    return { file, patches: importPatches(ts, scriptAt(ts, file, text, start ?? 0, true)!, text, imports) };
  });
  const imports = new Revision(checks.comparison, added);
  return { checks, imports, comparison: imports.comparison.with(generated), refused };
}

function writeChecks(file: SourceFile, fixes: Fix[], schemas: Schemas, refused: Map<Fix, string>): Written[] {
  const { quote, semicolon } = file.style;
  /** Checks that open the same function share one patch. */
  const openings = memoize<string, string[]>(() => []);
  const openers: (() => void)[] = [];
  const written = fixes.flatMap((fix): Written[] => {
    const needs = new Set<string>();
    const callOf = (check: Check, ...value: Piece[]): Piece[] => {
      const helper = schemas.helper(check.key === undefined ? "checked" : "checkedAt", file);
      const key = typeof check.key === "string" ? quoted(check.key, quote) : check.key;
      needs.add(helper);
      return [
        `${helper}(${schemas.textFor(check, file, needs)}, `,
        ...value,
        `${key === undefined ? "" : `, ${key}`})`,
      ];
    };
    const patchOf = (check: Check): Patch[] => {
      const { site } = check;
      if (site.kind === "statement") {
        const lines = openings(String(site.at));
        lines.push(`${site.declares ? `${site.declares} = ` : ""}${callOf(check, site.subject).join("")}`);
        const patch: Patch = typeof site.at === "number" ? [site.at, site.at] : [...site.at];
        if (lines.length === 1) openers.push(() => patch.push(...statementPieces(site, lines, semicolon, file.text)));
        return lines.length === 1 ? [patch] : [];
      }
      if (!site.later) return [[...site.whole, ...callOf(check, site.value)]];
      const name = check.key === undefined ? "value" : "result";
      const callback = `(${name}) => ${callOf(check, name).join("")}`;
      if (site.later.by === "promise") return [[...site.whole, site.value, `.then(${callback})`]];
      const operator = file.nameOf({ name: "map", package: site.later.package }, false, "mapValues");
      needs.add(operator);
      // A `pipe` that follows takes the check as its first step.
      const next = /^\s*\.pipe\(\s*(?!\))/.exec(file.text.slice(site.whole[1]))?.[0];
      const gap = /\s*$/.exec(next ?? "")![0] || " ";
      return next
        ? [[site.whole[1] + next.length, site.whole[1] + next.length, `${operator}(${callback}),${gap}`]]
        : [[...site.whole, site.value, `.pipe(${operator}(${callback}))`]];
    };
    try {
      return [{ fix, needs, file: file.file, patches: [...fix.plan.checks.flatMap(patchOf), ...fix.plan.patches] }];
    } catch (error) {
      if (!(error instanceof Unwritable)) throw error;
      refused.set(fix, error.message);
      return [];
    }
  });
  for (const fill of openers) fill();
  // Of two patches with one range the earlier is the outer, and a function's new block must go around a check in its body.
  const opensBlock = ({ fix }: Written): number =>
    Number(fix.plan.checks.some(({ site }) => site.kind === "statement"));
  return written.sort((a, b) => opensBlock(b) - opensBlock(a));
}

function statementPieces({ at, indent }: Statement, lines: string[], semicolon: string, text: string): Piece[] {
  const newLine = lineEndOf(text) + indent;
  if (typeof at !== "number") {
    const body = lines.map((line) => newLine + line + semicolon).join("");
    return [`{${body}${newLine}return `, at, `${semicolon}${newLine.replace(/(\t| {2})$/, "")}}`];
  }
  // Without its own `;`, the check would run into a statement on the same line, or call one that opens with a bracket.
  const ending = /^[ \t]*\r?\n\s*[^\s([`]/.test(text.slice(at)) ? semicolon : ";";
  return [lines.map((line) => newLine + line + ending).join("")];
}

/** The imports that only the replaced types and marks used. */
function unusedImportsOf({ file, script, text }: SourceFile, revised: Comparison): Patch[] {
  const { ts } = revised.setting.programs;
  const now = revised.textOf(file);
  const tree = isComponent(file) ? undefined : scriptAt(ts, file, now, 0)!;
  const countIn = (name: string, within: ts.SourceFile | undefined, whole: string): number =>
    within
      ? identifiersIn(ts, within, name).length
      : whole.split(new RegExp(`(?<![\\w$])${name.replaceAll("$", "\\$")}(?![\\w$])`)).length - 1;
  const names = script.statements
    .filter(ts.isImportDeclaration)
    .flatMap(
      ({ importClause }) => (importClause?.namedBindings as Partial<ts.NamedImports> | undefined)?.elements ?? [],
    )
    .map(({ name }) => name.text);
  return importRemovals(
    ts,
    script,
    names.filter((name) => countIn(name, tree, now) === 1 && countIn(name, tree && script, text) > 1),
  );
}

function withHelperImport(project: Comparison, helpers: SourceFile, needsValue: boolean): string {
  const { name } = helpers.home.library;
  // Zod's helpers call a schema's own methods, so but for one they need only its types.
  const isType = name === "zod" && !needsValue;
  if (helpers.text !== "")
    return extended(project, helpers, "").replace(/^import type (?=\{ z \})/m, isType ? "$&" : "import ");
  helpers.library();
  helpers.imports[0]!.isType = isType;
  return extended(project, helpers, HELPERS_HEADER);
}

/** A generated file with its new imports, and its new declarations at the end. */
function extended(
  project: Comparison,
  { text, script, imports, constants, style }: SourceFile,
  header: string,
): string {
  const top =
    text === ""
      ? [header, ...importLines(imports, style).map(({ line }) => line)].join("\n")
      : splice(text, importPatches(project.setting.programs.ts, script, text, imports)).text;
  return [top.trimEnd(), ...constants].join("\n\n").concat("\n").replace(/\r?\n/g, lineEndOf(text));
}
