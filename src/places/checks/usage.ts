// What the code does with a value: what it relies on, and what it is prepared for.
import type { ts } from "ts-morph";
import { isReused } from "../../program/flow/context.js";
import { bindingOf, isBinding, isField, isWritten, stepOn, type Binding } from "../../program/flow/onward.js";
import { isMarked } from "../../program/marks.js";
import { branchesOf, enclosingFunction, isAccess, isAsync, isCall, isWrapper } from "../../program/syntax.js";
import { isTop, membersOf } from "../../program/types/parts.js";
import { isInstalled, type Lens } from "../lens.js";
import { isPrecise } from "../types.js";
import { asksOnlyAbout, conditionsBetween } from "./conditions.js";

export type Kind = "string" | "number" | "list" | "object";

export class Usage {
  readonly members = new Map<string, Usage>();
  element?: Usage;
  /** The types of the places that it is handed to. */
  readonly types: ts.Type[] = [];
  /** What it can be, to judge by what is done with it. Absent if that says nothing. */
  kinds?: Kind[];
  /** What the code is prepared to find in its place. */
  readonly absent = new Set<"null" | "undefined">();
  /** Whether a use that is always reached needs it to be there. */
  isRelied = false;
  /** Whether the code asks what it is, as with `typeof`. */
  isProbed = false;
  isWritten = false;
  /** Whether it is handed, whole, to something that takes anything. */
  isPassedOn = false;
  /** Whether the code goes through all of its elements. */
  isIterated = false;
  /** Whether it is spread over other values, which stand in for the members that it lacks. */
  hasDefaults = false;
  /** Why its uses give no type. */
  obstacle?: string;

  part(key: string | undefined): Usage {
    if (key === undefined) return (this.element ??= new Usage());
    if (!this.members.has(key)) this.members.set(key, new Usage());
    return this.members.get(key)!;
  }

  rely(kinds: Kind[], isSure: boolean): void {
    this.kinds = this.kinds?.filter((kind) => kinds.includes(kind)) ?? kinds;
    this.isRelied ||= isSure;
  }
}

const MOST_USES = 2000;

export class UsageReader {
  readonly root = new Usage();
  /** Every node that the value or a part of it has reached. */
  readonly reached = new Set<ts.Node>();

  constructor(private readonly lens: Lens) {}

  /** @param isSure Whether the node is reached whenever the check is. */
  visit(node: ts.Expression | Binding, usage = this.root, isSure = true): this {
    if (this.reached.has(node)) return this;
    if (this.reached.add(node).size > MOST_USES) this.root.obstacle = "it has too many uses to follow";
    else if (isBinding(this.lens.ts, node)) this.visitName(node, usage, isSure);
    else if (!this.visitTest(node, usage, isSure)) this.visitUse(node, usage, isSure);
    return this;
  }

  /** A mention counts as sure unless a condition that is about something else lies before it. */
  visitAfter(start: ts.Node, mention: ts.Expression, usage = this.root, isSure = true): void {
    const { ts } = this.lens;
    const isReached = conditionsBetween(ts, start, mention).every((each) => asksOnlyAbout(ts, each, mention));
    this.visit(mention, usage, isSure && isReached);
  }

  private visitName(binding: Binding, usage: Usage, isSure: boolean): void {
    const { ts } = this.lens;
    if (!ts.isVariableDeclaration(binding) && binding.initializer) usage.absent.add("undefined");
    if (isField(ts, binding)) return;
    if ("elements" in binding.name) usage.rely([ts.isArrayBindingPattern(binding.name) ? "list" : "object"], isSure);
    for (const { to, as, key } of stepOn(this.lens, binding)) {
      if (as === "part" && key === undefined && ts.isObjectBindingPattern(binding.name))
        usage.obstacle = "it is read by a computed key";
      else if (as === "part") this.visit(to, usage.part(key), isSure);
      else if (!isBinding(ts, to) && !isWritten(ts, to)) this.visitAfter(binding, to, usage, isSure);
    }
  }

  /** Says whether the use is a test, or only hands the value to the expression around it. */
  private visitTest(use: ts.Expression, usage: Usage, isSure: boolean): boolean {
    const { ts, checker } = this.lens;
    const { parent } = use;
    const operator =
      ts.isBinaryExpression(parent) || ts.isPrefixUnaryExpression(parent)
        ? parent.getChildAt(Number(ts.isBinaryExpression(parent))).getText()
        : "";
    const other = ts.isBinaryExpression(parent) ? (parent.left === use ? parent.right : parent.left).getText() : "";
    const isCondition =
      this.answersPackage(use) ||
      operator === "!" ||
      ts.isIfStatement(parent) ||
      ts.isWhileStatement(parent) ||
      (ts.isConditionalExpression(parent) && parent.condition === use) ||
      (/^(&&|\|\||\?\?)=?$/.test(operator) && (parent as ts.BinaryExpression).left === use);
    const isCompared = /^[=!]==?$/.test(operator) && (other === "null" || other === "undefined");
    usage.isWritten ||= isWritten(ts, use);
    if (isCondition || isWritten(ts, use) || (isCompared && operator.length === 2))
      usage.absent.add("null").add("undefined");
    else if (isCompared) usage.absent.add(other);

    const signature =
      ts.isCallExpression(parent) && parent.expression !== use ? checker.getResolvedSignature(parent) : undefined;
    const isProbe =
      ts.isTypeOfExpression(parent) ||
      operator === "instanceof" ||
      !!(signature && checker.getTypePredicateOfSignature(signature));
    usage.isProbed ||= isProbe;
    if (operator === "in" && (parent as ts.BinaryExpression).right === use) {
      usage.rely(["object"], isSure);
      usage.part(other.slice(1, -1)).absent.add("undefined");
    }
    // An assertion to a type is a claim of its own.
    const isBare =
      ts.isAssertionExpression(parent) &&
      (isTop(checker.getTypeAtLocation(parent)) ||
        (isMarked(ts, parent) && !isPrecise(this.lens, checker.getTypeAtLocation(parent))));
    if (isBare && !isTop(checker.getTypeAtLocation(parent)) && /Unchecked</.test(parent.type.getText()))
      usage.types.push(checker.getTypeAtLocation(parent));
    const goesOn =
      isWrapper(ts, parent) || isBare || (ts.isExpression(parent) && branchesOf(ts, parent)?.includes(use));
    if (goesOn) this.visit(parent, usage, isSure);
    return !!goesOn || isWritten(ts, use) || isCondition || isCompared || isProbe || ts.isAssertionExpression(parent);
  }

  private visitUse(use: ts.Expression, usage: Usage, isSure: boolean): void {
    const { ts } = this.lens;
    const { parent } = use;
    if (isAccess(ts, parent) && parent.expression === use) return this.visitMember(parent, usage, isSure);
    if (ts.isSpreadAssignment(parent)) {
      usage.hasDefaults ||= parent.parent.properties[0] !== parent;
      return usage.rely(["object"], false);
    }
    if (ts.isForOfStatement(parent) || ts.isSpreadElement(parent)) {
      usage.rely(["list"], isSure);
      usage.isIterated ||= ts.isForOfStatement(parent);
      for (const { to } of stepOn(this.lens, use)) this.visit(to, usage.part(undefined), isSure);
      return;
    }
    if (ts.isCallExpression(parent) && parent.expression === use)
      usage.obstacle = "it is called, and data has no functions";
    const type = this.expectedOf(use);
    if (type) {
      usage.types.push(type);
      usage.isRelied ||= isSure;
    }
    usage.isPassedOn ||= !type && isCall(ts, parent);
    const binding = bindingOf(this.lens, use);
    if (binding && ts.isVariableDeclaration(binding) && !isReused(this.lens, parent))
      this.visit(binding, usage, isSure);
    else if (binding && ts.isVariableDeclaration(binding) && !binding.initializer) this.visit(binding, usage, false);
  }

  /** `filterBy((row) => row.name)`: a package that asks a callback for a boolean only tests whether the answer is truthy. */
  private answersPackage(use: ts.Expression): boolean {
    const { ts, checker } = this.lens;
    if (!ts.isReturnStatement(use.parent) && !ts.isArrowFunction(use.parent)) return false;
    const callback = enclosingFunction(ts, use);
    if (!callback || !ts.isExpression(callback) || callback.type) return false;
    const [asked] = checker.getContextualType(callback)?.getNonNullableType().getCallSignatures() ?? [];
    const answer = isInstalled(this.lens, asked?.declaration) ? this.expectedOf(use) : undefined;
    return !!answer && membersOf(answer).some(({ flags }) => flags & ts.TypeFlags.BooleanLike);
  }

  private expectedOf(use: ts.Expression): ts.Type | undefined {
    const { ts, checker } = this.lens;
    const { parent } = use;
    const isInferred = (ts.isVariableDeclaration(parent) && !parent.type) || isReused(this.lens, parent);
    const expected = isInferred ? undefined : checker.getContextualType(use);
    const owner = ts.isReturnStatement(parent) || ts.isArrowFunction(parent) ? enclosingFunction(ts, use) : undefined;
    // A callback's result may be a value or a promise of one.
    const type =
      expected && owner && (isAsync(ts, owner) || expected.isUnion()) ? checker.getAwaitedType(expected) : expected;
    return type && !isTop(type) && !(type.flags & (ts.TypeFlags.Void | ts.TypeFlags.Instantiable)) ? type : undefined;
  }

  private visitMember(
    access: ts.PropertyAccessExpression | ts.ElementAccessExpression,
    usage: Usage,
    isSure: boolean,
  ): void {
    const { ts, checker } = this.lens;
    if (access.questionDotToken) usage.absent.add("null").add("undefined");
    const moves = stepOn(this.lens, access.expression);
    const name = ts.isPropertyAccessExpression(access) ? access.name.text : moves[0]?.key;
    const isCalled = ts.isCallExpression(access.parent) && access.parent.expression === access;
    if (name !== undefined && (isCalled || name === "length")) {
      const kinds = this.kindsWith(name);
      if (kinds.length === 0) usage.obstacle = `its method '${name}' belongs to no kind of plain data`;
      usage.rely(kinds, isSure);
      usage.isIterated ||= moves.some(({ to }) => ts.isParameter(to));
      for (const { to, as } of moves)
        if (to !== access) this.visit(to, as === "part" ? usage.part(undefined) : usage, isSure);
      return;
    }
    const isIndex =
      ts.isElementAccessExpression(access) &&
      checker.getTypeAtLocation(access.argumentExpression).flags & ts.TypeFlags.NumberLike;
    if (name === undefined && !isIndex) usage.obstacle = "it is read by a computed key";
    usage.rely([isIndex ? "list" : "object"], isSure);
    this.visit(access, usage.part(name), isSure);
  }

  /** The kinds of value that have a member, by the project's own standard library. */
  private kindsWith(name: string): Kind[] {
    const { ts, checker } = this.lens;
    const owners = { string: "String", number: "Number", list: "Array", object: "Object" } as const;
    const has = (owner: string): boolean => {
      const symbol = checker.resolveName(owner, undefined, ts.SymbolFlags.Type, false);
      return !!symbol && !!checker.getDeclaredTypeOfSymbol(symbol).getProperty(name);
    };
    return (Object.keys(owners) as Kind[]).filter((kind) => has(owners[kind]));
  }
}
