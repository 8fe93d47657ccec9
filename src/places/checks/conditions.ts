// The conditions that lie between where a value gets a name and where that name is used.
import type { ts } from "ts-morph";
import type { Compiler } from "../../program/compiler.js";
import { childrenOf, findAll, isAccess, isWrapper, unwrap } from "../../program/syntax.js";

/** Tests, and for a `try`, a loop or a function the node itself. With none, the use is reached whenever the start is. */
export function conditionsBetween(ts: Compiler, start: ts.Node, use: ts.Node): ts.Node[] {
  const conditions: ts.Node[] = [];
  const holdsStart = (node: ts.Node): boolean => node.pos <= start.pos && start.end <= node.end;
  const isExit = (node: ts.Node): node is ts.Node =>
    ts.isReturnStatement(node) || ts.isThrowStatement(node) || ts.isBreakOrContinueStatement(node);
  const mayLeave = (statement: ts.Node): boolean =>
    findAll(statement, isExit, (node) => (ts.isFunctionLike(node) ? [] : childrenOf(node))).length > 0;

  for (let node = use; node.parent && !holdsStart(node); node = node.parent) {
    const { parent } = node;
    const { statements = [] } = parent as { statements?: readonly ts.Node[] };
    const earlier = statements.filter((each) => start.end <= each.pos && each.end <= node.pos && mayLeave(each));
    conditions.push(...earlier.map((each) => (ts.isIfStatement(each) ? each.expression : each)));
    const guard = holdsStart(parent) ? undefined : guardOf(ts, node);
    if (guard) conditions.push(guard);
  }
  return conditions;
}

function guardOf(ts: Compiler, node: ts.Node): ts.Node | undefined {
  const { parent } = node;
  if (ts.isIfStatement(parent) || ts.isSwitchStatement(parent))
    return node === parent.expression ? undefined : parent.expression;
  if (ts.isConditionalExpression(parent)) return node === parent.condition ? undefined : parent.condition;
  if (ts.isBinaryExpression(parent)) return node === parent.right && isLogical(parent) ? parent.left : undefined;
  const isBody = ts.isIterationStatement(parent, false) && node === parent.statement;
  return isBody || ts.isTryStatement(parent) || ts.isFunctionLike(parent) ? parent : undefined;
}

function isLogical({ operatorToken }: ts.BinaryExpression): boolean {
  return ["&&", "||", "??"].includes(operatorToken.getText());
}

/** Whether a condition only asks if something on the way to a use is there: `data.user`, before `data.user.name`. */
export function asksOnlyAbout(ts: Compiler, condition: ts.Node, mention: ts.Node): boolean {
  const plain = (node: ts.Node): string =>
    node
      .getText()
      .replace(/\?\./g, ".")
      .replace(/[!\s()]/g, "");
  let chain = mention;
  while (isAccess(ts, chain.parent) ? chain.parent.expression === chain : isWrapper(ts, chain.parent))
    chain = chain.parent;
  const isOnTheWay = (node: ts.Node): boolean => {
    if (!ts.isExpression(node)) return false;
    const test = unwrap(ts, node);
    if (ts.isPrefixUnaryExpression(test)) return isOnTheWay(test.operand);
    if (ts.isBinaryExpression(test) && isLogical(test)) return isOnTheWay(test.left) && isOnTheWay(test.right);
    if (ts.isBinaryExpression(test)) return /^(null|undefined|0)$/.test(test.right.getText()) && isOnTheWay(test.left);
    const subject = plain(test).replace(/\.length$/, "");
    return plain(chain).startsWith(subject) && !/[\w$]/.test(plain(chain).charAt(subject.length));
  };
  return isOnTheWay(condition);
}
