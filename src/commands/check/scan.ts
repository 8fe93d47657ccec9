import path from "node:path";
import { ts } from "ts-morph";
import { UserError } from "../../base/errors.js";
import type { FindingKind } from "../../project/config/check-rules.js";
import type { Entry } from "./adoption/baseline.js";
import { fingerprintOf } from "./adoption/fingerprint.js";
import type { FolderSettings } from "./adoption/folders.js";
import { applySuppressions } from "./adoption/suppressions.js";
import { importNotices, optionNotices } from "./notices.js";
import { createProgram, type LibraryCache } from "./project/program.js";
import { assertParses, ownSources, unresolvedImports } from "./project/sources.js";
import type { ShowPath, Tsconfig } from "./project/tsconfig.js";
import type { FileFailure, FramedFinding } from "./report.js";
import type { Context } from "./rule.js";
import { findHoles } from "./walk.js";

/** What the rules found in a set of projects, before any baseline. It holds no compiler objects. */
export interface Scan {
  holes: (Entry & { finding: FramedFinding })[];
  suppressionProblems: FramedFinding[];
  suppressed: number;
  /** The files that were checked to the end, by absolute path. */
  files: Set<string>;
  failures: FileFailure[];
  notices: string[];
}

/** A file that several projects include is checked once, with the first of them. */
export function scanProjects(tsconfigs: Tsconfig[], settings: FolderSettings, show: ShowPath): Scan {
  const scan: Scan = { holes: [], suppressionProblems: [], suppressed: 0, files: new Set(), failures: [], notices: [] };
  const seen = new Set<string>();
  const withSources = tsconfigs.filter(({ fileNames }) => fileNames.length > 0);
  const libraries: LibraryCache = new Map();
  const unresolved = new Set<string>();

  for (const tsconfig of withSources) {
    const program = createProgram(tsconfig, libraries);
    const checker = program.getTypeChecker();
    const authorOf = authorsIn(program);
    for (const source of ownSources(program, tsconfig, show)) {
      const file = path.resolve(source.fileName);
      if (seen.has(file)) continue;
      seen.add(file);
      const { rules, excessThroughVariables } = settings.of(file);
      try {
        assertParses(program, source, show);
        for (const specifier of unresolvedImports(checker, source)) unresolved.add(specifier);

        const found = findHoles(source, rules, { checker, authorOf, excessThroughVariables });
        const { holes, problems } = applySuppressions(source, found, rules);
        scan.suppressed += found.length - holes.length;
        for (const { rule, node, message } of holes) {
          const finding = frame(source, { pos: node.getStart(), end: node.end }, rule, message, show);
          scan.holes.push({ file, rule, ...fingerprintOf(node), finding });
        }
        scan.suppressionProblems.push(
          ...problems.map(({ rule, range, message }) => frame(source, range, rule, message, show)),
        );
        scan.files.add(file);
      } catch (error) {
        scan.failures.push(failureOf(show(file), error));
      }
    }
  }

  scan.notices.push(
    ...optionNotices(withSources.map(({ path, options }) => ({ name: show(path), options }))),
    ...tsconfigs.flatMap(({ notUnderstood }) =>
      notUnderstood.map((text) => `${text} The bundled compiler does without it.`),
    ),
    ...importNotices(unresolved),
  );
  return scan;
}

function failureOf(file: string, error: unknown): FileFailure {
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
    if (program.isSourceFileDefaultLibrary(file)) return "standard-library";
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
