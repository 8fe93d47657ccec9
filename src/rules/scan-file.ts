import path from "node:path";
import { ts } from "ts-morph";
import { UserError } from "../base/errors.js";
import { GENERATED_LIBRARY } from "../base/tool.js";
import { assertParses } from "../program/sources.js";
import type { ShowPath } from "../program/tsconfig.js";
import type { FindingKind } from "../project/config/check-rules.js";
import type { Entry } from "./adoption/baseline.js";
import { fingerprintOf } from "./adoption/fingerprint.js";
import type { FileSettings } from "./adoption/folders.js";
import { applySuppressions } from "./adoption/suppressions.js";
import type { FileFailure, FramedFinding } from "./report.js";
import type { Context, Suggestion } from "./rule.js";
import { findHoles } from "./walk.js";

/** A finding, with what the baseline knows it by. */
export interface ScannedHole extends Entry {
  finding: FramedFinding;
  /** True for a kind of finding that the configuration has not turned on yet. */
  isNotice: boolean;
  suggestion?: Suggestion;
}

/** What the rules found in a file, before any baseline. It holds no compiler objects. */
export interface FileScan {
  holes: ScannedHole[];
  suppressionProblems: FramedFinding[];
  suppressed: number;
}

/** Runs the rules on one file, for the command and for the ESLint plugin alike. */
export function scanFile(program: ts.Program, source: ts.SourceFile, settings: FileSettings, show: ShowPath): FileScan {
  const { rules, isNotice, excessThroughVariables } = settings;
  const checker = program.getTypeChecker();
  assertParses(program, source, show);

  const context = {
    checker,
    compilerOptions: program.getCompilerOptions(),
    authorOf: authorsIn(program),
    excessThroughVariables,
  };
  const found = findHoles(source, rules, context);
  const { holes: unsuppressed, problems } = applySuppressions(source, found, rules);
  const holes = unsuppressed.filter(({ isHarmless }) => !isHarmless);
  return {
    holes: holes.map(({ rule, node, message, since, suggestion }) => ({
      file: path.resolve(source.fileName),
      rule,
      ...fingerprintOf(node),
      finding: frame(source, { pos: node.getStart(), end: node.end }, rule, message, show),
      isNotice: isNotice(rule, since),
      suggestion,
    })),
    suppressionProblems: problems.map(({ rule, range, message }) => frame(source, range, rule, message, show)),
    suppressed: found.length - unsuppressed.length,
  };
}

export function failureOf(file: string, error: unknown): FileFailure {
  if (error instanceof UserError) return { file, message: error.message };
  const nextStep =
    'This is a bug in soundly-typed; please report it. To go on, turn the rules off for that file in "check.folders".';
  return { file, message: `${file} could not be checked: ${String(error).replace(/\.?$/, ".")} ${nextStep}` };
}

function authorsIn(program: ts.Program): Context["authorOf"] {
  return (declaration) => {
    const file = ts.findAncestor(declaration, ts.isSourceFile);
    // The compiler makes up a signature for each JSX tag such as <div>.
    if (!file) return "package";
    if (program.isSourceFileDefaultLibrary(file) || file.fileName.endsWith(GENERATED_LIBRARY))
      return "standard-library";
    // A workspace package is reached through node_modules, but its sources are the user's.
    const isInstalled = program.isSourceFileFromExternalLibrary(file) && file.isDeclarationFile;
    return isInstalled ? "package" : "project";
  };
}

function frame(
  file: ts.SourceFile,
  range: ts.TextRange,
  rule: FindingKind,
  message: string,
  show: ShowPath,
): FramedFinding {
  const { line, character } = file.getLineAndCharacterOfPosition(range.pos);
  const lineText = file.text.slice(range.pos - character, file.getLineStarts()[line + 1]).trimEnd();
  const width = Math.min(range.end - range.pos, lineText.length - character);
  return { file: show(file.fileName), line: line + 1, column: character + 1, rule, message, lineText, width };
}
