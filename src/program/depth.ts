// The compiler recurses over syntax, so a source can be nested deeply enough to overflow the stack.
import type { ts } from "ts-morph";
import { UserError } from "../base/errors.js";
import { isInNodeModules } from "../base/paths.js";
import type { Compiler } from "./compiler.js";
import { childrenOf } from "./syntax.js";
import type { ShowPath } from "./tsconfig.js";

/** Code that people write stays far below this. An overflow on shallower code has another cause. */
const SUSPICIOUS_DEPTH = 200;

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}

export function tooDeep(file: string): UserError {
  return new UserError(
    `${file} is nested too deeply to be checked.`,
    "Split its longest expression, or name a tsconfig without that file with -p.",
  );
}

/** Turns a stack overflow into an error that names the most deeply nested source. */
export async function explainingDepth<Result>(
  ts: Compiler,
  trees: () => readonly ts.SourceFile[],
  show: ShowPath,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    const [deepest] = trees()
      .filter(({ fileName }) => !isInNodeModules(fileName))
      .map((tree) => ({ file: tree.fileName, depth: depthOf(ts, tree) }))
      .sort((a, b) => b.depth - a.depth);
    throw deepest && deepest.depth > SUSPICIOUS_DEPTH ? tooDeep(show(deepest.file)) : error;
  }
}

/** The compiler walks `a + b + c` in a loop, so such a chain counts as one level. */
function depthOf(ts: Compiler, tree: ts.SourceFile): number {
  let deepest = 0;
  const stack: [ts.Node, number][] = [[tree, 0]];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [node, depth] = next;
    deepest = Math.max(deepest, depth);
    for (const child of childrenOf(node)) stack.push([child, depth + Number(!ts.isBinaryExpression(child))]);
  }
  return deepest;
}
