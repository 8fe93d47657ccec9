// The findings of `check` in the forms that CI services read.
import path from "node:path";
import { withSlashes } from "../base/paths.js";
import { toolVersion } from "../base/tool.js";
import { FINDING_KINDS, type FindingKind } from "../project/config/check-rules.js";
import type { CheckReport, FramedFinding } from "../rules/report.js";

/** Workflow commands, one a line. GitHub looks a file up from the root of the repository, wherever the step ran. */
export function githubAnnotations(
  { findings, failures = [] }: CheckReport,
  root = process.env.GITHUB_WORKSPACE,
): string[] {
  // Other control characters have no escape, and could hide text in the log.
  const data = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent).replace(/\p{Cc}/gu, " ");
  const property = (text: string): string => data(text).replace(/[:,]/g, encodeURIComponent);
  const annotation = (file: string, properties: object, message: string): string => {
    const all = Object.entries({ file: root ? withSlashes(path.relative(root, file)) : file, ...properties });
    return `::error ${all.map(([name, value]) => `${name}=${property(String(value))}`).join(",")}::${data(message)}`;
  };
  return [
    ...findings.map(({ file, line, column, width, rule, message }) =>
      annotation(
        file,
        { line, col: column, endColumn: column + width, title: rule },
        `${message}\n${FINDING_KINDS[rule].fix}`,
      ),
    ),
    ...failures.map(({ file, message }) => annotation(file, {}, message)),
  ];
}

/** SARIF 2.1.0 */
export function sarifLog({ findings, failures = [] }: CheckReport): object {
  const kinds = Object.keys(FINDING_KINDS) as FindingKind[];
  const rules = kinds.map((id) => {
    const { summary, why, fix } = FINDING_KINDS[id];
    return {
      id,
      shortDescription: messageOf(`Reports ${summary}.`),
      fullDescription: messageOf(why),
      help: messageOf(fix),
    };
  });
  const resultOf = ({ file, line, column, width, rule, message }: FramedFinding): object => ({
    ruleId: rule,
    ruleIndex: kinds.indexOf(rule),
    level: "error",
    message: messageOf(message),
    locations: [locationOf(file, { startLine: line, startColumn: column, endColumn: column + width })],
  });
  const toolExecutionNotifications = failures.map(({ file, message }) => ({
    level: "error",
    message: messageOf(message),
    locations: [locationOf(file)],
  }));
  const run = {
    tool: { driver: { name: "soundly-typed", version: toolVersion(), rules } },
    invocations: [{ executionSuccessful: failures.length === 0, toolExecutionNotifications }],
    columnKind: "utf16CodeUnits",
    results: findings.map(resultOf),
  };
  return { version: "2.1.0", runs: [run] };
}

/** In a SARIF message, `{0}` is a placeholder and `[text](1)` a link. */
function messageOf(text: string): { text: string } {
  return { text: text.replace(/[{}]/g, "$&$&").replace(/\[([^\]]*)\](?=\()/g, "\\[$1\\]") };
}

function locationOf(file: string, region?: object): object {
  return { physicalLocation: { artifactLocation: { uri: file.split("/").map(encodeURIComponent).join("/") }, region } };
}
