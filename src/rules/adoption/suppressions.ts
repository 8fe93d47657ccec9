import { ts } from "ts-morph";
import { choose } from "../../base/validate.js";
import { tokensOf } from "../../program/syntax.js";
import { RULE_NAMES, type RuleName, type SUPPRESSION_PROBLEMS } from "../../project/config/check-rules.js";
import type { FoundHole } from "../walk.js";

const MARKER = "soundly-typed-ignore";
const DIRECTIVE = new RegExp(`^/[/*][\\s*]*${MARKER}([^]*?)(?:\\*/)?$`);
/** `rule, rule: reason`, or with the ` -- ` that linters use. */
const RULES_AND_REASON = /^\s+([\w-]+(?:\s*,\s*[\w-]+)*)(?:\s*:|\s+--?\s|\s|$)\s*([^]*)$/;

export interface SuppressionProblem {
  rule: keyof typeof SUPPRESSION_PROBLEMS;
  range: ts.TextRange;
  message: string;
}

interface Comment extends ts.TextRange {
  /** The line that the comment applies to: its own when it follows code, or else that of the next code. */
  line: number;
}

/** Drops the holes that a comment accounts for, and reports the comments that are malformed or account for none. */
export function applySuppressions(
  file: ts.SourceFile,
  holes: FoundHole[],
  enabled: RuleName[],
): { holes: FoundHole[]; problems: SuppressionProblem[] } {
  const suppressed = new Set<FoundHole>();
  const problems: SuppressionProblem[] = [];

  for (const comment of file.text.includes(MARKER) ? commentsIn(file) : []) {
    const directive = DIRECTIVE.exec(file.text.slice(comment.pos, comment.end))?.[1];
    if (directive === undefined) continue;
    const parsed = parse(directive);
    if (typeof parsed === "string") {
      problems.push({ rule: "invalid-suppression", range: comment, message: parsed });
      continue;
    }
    // A rule that is off here was not run, so nothing shows its comment to be stale.
    for (const name of parsed.filter((each) => enabled.includes(each))) {
      const covered = holes.filter(({ rule, node }) => rule === name && lineOf(file, node.getStart()) === comment.line);
      for (const hole of covered) suppressed.add(hole);
      if (covered.length > 0) continue;
      const message = `Line ${comment.line + 1} has no ${name} finding to suppress.`;
      problems.push({ rule: "stale-suppression", range: comment, message });
    }
  }
  return { holes: holes.filter((hole) => !suppressed.has(hole)), problems };
}

/** The rules that a directive names, or what is wrong with it. */
function parse(directive: string): RuleName[] | string {
  const [, list, reason = ""] = RULES_AND_REASON.exec(directive) ?? [];
  if (!list) return "The suppression names no rule.";
  const names = list.split(/\s*,\s*/);
  const unknown = names.find((name) => !RULE_NAMES.some((known) => known === name));
  if (unknown) return `'${unknown}' is not a rule. ${choose(unknown, RULE_NAMES)}`;
  if (!/[\p{L}\p{N}]/u.test(reason)) return "The suppression gives no reason.";
  return RULE_NAMES.filter((name) => names.includes(name));
}

/** Reads the gaps between tokens, so that a marker in a string, a template or JSX text does not count. */
function commentsIn(file: ts.SourceFile): Comment[] {
  const tokens = tokensOf(ts, file, (node) => (ts.isJSDoc(node) ? [] : node.getChildren(file))).filter(
    (token) => !ts.isJsxText(token) || !token.containsOnlyTriviaWhiteSpaces,
  );
  return tokens.flatMap((token, index) => {
    if (ts.isJsxText(token)) return [];
    // In JSX a comment needs braces around it, and those are not the code that it speaks for.
    const isBraced = ts.isJsxExpression(token.parent) && !token.parent.expression;
    const [before, after] = isBraced ? [tokens[index - 2], tokens[index + 1]] : [tokens[index - 1], token];
    const ranges = [
      ...(ts.getTrailingCommentRanges(file.text, token.pos) ?? []),
      ...(ts.getLeadingCommentRanges(file.text, token.pos) ?? []),
    ];
    return [...new Map(ranges.map((range) => [range.pos, range])).values()].map(({ pos, end }) => {
      const followsCode = before && !ts.isJsxText(before) && lineOf(file, before.end) === lineOf(file, pos);
      return { pos, end, line: lineOf(file, followsCode || !after ? pos : after.getStart()) };
    });
  });
}

function lineOf(file: ts.SourceFile, position: number): number {
  return file.getLineAndCharacterOfPosition(position).line;
}

/** Whether a comment on a line, or alone above it, says that its claim or read is accepted. It goes by the text alone. */
export function isSuppressed(text: string, offset: number): boolean {
  const [above = "", start = ""] = `\n${text.slice(0, offset)}`.split("\n").slice(-2);
  const lines = [/^\s*(\/[/*]|\{\/\*)/.test(above) ? above : "", start + /.*/.exec(text.slice(offset))![0]];
  return lines.some((line) => line.includes(MARKER) && /unchecked-|impossible-claim|any-escape/.test(line));
}
