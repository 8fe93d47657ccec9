// Follows an untyped value back to the declaration through which it entered the project.
import { ts } from "ts-morph";
import { declarationOf, usesOf } from "../../program/names.js";
import {
  bodyOf,
  branchesOf,
  isAccess,
  isAssignment,
  isFunctionLiteral,
  returnedBy,
  unwrap,
  withParentheses,
} from "../../program/syntax.js";
import { membersOf } from "../../program/types/inspect.js";
import { isMarked } from "../marks.js";
import type { Context, Origin } from "../rule.js";
import { isDefaulted, passedTo } from "./parameters.js";
import { calleeOf, mentions, readsOf, type Invocation } from "./type-arguments.js";
import { isOfLanguage, isUntyped } from "./types.js";

/** It sees the original declarations, so that a rewrite changes no answer. */
export type Lens = Pick<Context, "authorOf"> & { checker: ts.TypeChecker };

const MOST_STEPS = 60;

export function lensOf({ originalChecker, authorOf }: Context): Lens {
  return { checker: originalChecker(), authorOf };
}

/**
 * Absent for a value that the project makes, or types as `any` itself.
 * @param ignoresAnnotation For a parameter: what it is given, whatever it says that it takes.
 */
export function originOf(start: ts.Node, lens: Lens, ignoresAnnotation = false): Origin | undefined {
  const { checker, authorOf } = lens;
  const seen = new Set<ts.Node>();
  const isInstalled = (declaration: ts.Node | undefined): declaration is ts.Declaration =>
    !!declaration && authorOf(declaration) !== "project";
  const firstOf = (nodes: readonly (ts.Node | undefined)[]): Origin | undefined => {
    for (const node of nodes) {
      const origin = node && follow(node);
      if (origin) return origin;
    }
    return undefined;
  };
  const through = (origin: Origin | undefined, declaration: ts.Declaration): Origin | undefined =>
    origin && { ...origin, declarations: [...origin.declarations, declaration] };

  const follow = (node: ts.Node): Origin | undefined => {
    if (seen.size > MOST_STEPS || seen.has(node)) return undefined;
    seen.add(node);
    const origin = step(node);
    return isMarked(node) ? { place: node, declarations: [], ...origin, isMarked: true } : origin;
  };

  const step = (node: ts.Node): Origin | undefined => {
    if (ts.isParameter(node))
      return node.type && !isMarked(node) && !isUntyped(checker, checker.getTypeAtLocation(node))
        ? undefined
        : ofParameter(node);
    if (ts.isBindingElement(node))
      return ofMember(node, node.parent.parent, node.parent, (node.propertyName ?? node.name).getText());
    if (ts.isVariableDeclaration(node)) return ofVariable(node);
    if (!ts.isExpression(node)) return undefined;
    if (unwrap(ts, node) !== node) return follow((node as ts.ParenthesizedExpression).expression);
    if (ts.isAwaitExpression(node) || ts.isSpreadElement(node)) return follow(node.expression);
    if (ts.isAssertionExpression(node))
      return isMarked(node) || isUntyped(checker, checker.getTypeAtLocation(node))
        ? follow(node.expression)
        : undefined;
    if (isFunctionLiteral(ts, node)) return firstOf(returnedBy(ts, node.body));
    if (ts.isCallExpression(node) || ts.isTaggedTemplateExpression(node)) return ofCall(node);
    if (isAccess(ts, node)) {
      const name = ts.isPropertyAccessExpression(node)
        ? node.name.text
        : (node.argumentExpression as ts.StringLiteral).text;
      return ofMember(node, node.expression, node.expression, name);
    }
    if (!ts.isIdentifier(node)) return firstOf(branchesOf(ts, node) ?? []);
    const declaration = declarationOf(ts, checker, node);
    if (!isInstalled(declaration)) return declaration && follow(declaration);
    return isUntyped(checker, checker.getTypeAtLocation(node)) && !isOfLanguage(declaration)
      ? { place: node, declarations: [declaration] }
      : undefined;
  };

  const ofVariable = (variable: ts.VariableDeclaration): Origin | undefined => {
    if (variable.type && !isUntyped(checker, checker.getTypeAtLocation(variable))) return undefined;
    const loop = variable.parent.parent;
    if (ts.isForOfStatement(loop)) return follow(loop.expression);
    if (variable.initializer && ts.getCombinedNodeFlags(variable) & ts.NodeFlags.Const)
      return follow(variable.initializer);
    const stored = usesOf(ts, checker, variable).flatMap((use) =>
      isAssignment(ts, use.parent) && use.parent.left === use ? use.parent.right : [],
    );
    return firstOf([variable.initializer, ...stored]);
  };

  /** `holder.name`, or the `name` of `const { name } = holder`. */
  const ofMember = (place: ts.Node, holder: ts.Node, typed: ts.Node, name: string | undefined): Origin | undefined => {
    const type = checker.getApparentType(checker.getNonNullableType(checker.getTypeAtLocation(typed)));
    const [declaration] = membersOf(type).flatMap(
      (member): readonly ts.Declaration[] =>
        member.getProperty(name ?? "")?.declarations ??
        checker.getIndexInfosOfType(member).flatMap((index) => index.declaration ?? []),
    );
    const above = follow(holder);
    if (!isInstalled(declaration) || isOfLanguage(declaration)) return above ?? ofRejection(place, declaration);
    if (above) return through(above, declaration);
    const isOpen = isUntyped(checker, checker.getTypeAtLocation(place)) && !choosesAny(holder);
    return isOpen ? { place, declarations: [declaration] } : undefined;
  };

  /** Whether the project gave a holder its `any` itself. `useRef<any>().current` is only what was put there. */
  const choosesAny = (holder: ts.Node): boolean => {
    const isNamed = ts.isExpression(holder) && !ts.isCallExpression(holder);
    const declaration = isNamed ? declarationOf(ts, checker, holder) : holder;
    const { type, initializer = holder } = (declaration ?? {}) as Partial<ts.VariableDeclaration>;
    const { typeArguments } = (type ?? initializer) as ts.TypeReferenceNode;
    return !isInstalled(declaration) && !!typeArguments?.some((each) => /\b(any|unknown)\b/.test(each.getText()));
  };

  /** The `reason` of a settled promise. */
  const ofRejection = (place: ts.Node, declaration: ts.Declaration | undefined): Origin | undefined =>
    isOfLanguage(declaration) && ts.getNameOfDeclaration(declaration)?.getText() === "reason"
      ? { place, declarations: [declaration!] }
      : undefined;

  const ofCall = (call: Invocation): Origin | undefined => {
    const callee = unwrap(ts, calleeOf(call));
    const signature = checker.getResolvedSignature(call);
    const declaration = signature?.declaration;
    const receiver = isAccess(ts, callee) ? callee.expression : undefined;
    const given = ts.isCallExpression(call) ? call.arguments : [];
    if (!declaration) return follow(callee);
    if (authorOf(declaration) === "project")
      return declaration.type && !isUntyped(checker, signature.getReturnType())
        ? undefined
        : firstOf(returnedBy(ts, bodyOf(ts, declaration)));

    const entered = { place: call, declarations: [declaration] };
    const passedOn = (): Origin | undefined =>
      firstOf([...given.filter((each) => isFunctionLiteral(ts, each)), receiver, ...given]);
    if (isOfLanguage(declaration)) {
      if (callee.getText() !== "JSON.parse") return passedOn();
      // `JSON.parse(JSON.stringify(value))` is a copy.
      return given[0]?.getText().startsWith("JSON.stringify(") ? undefined : entered;
    }
    const reads = readsOf(checker, call);
    if (reads.length > 0) return reads.some(({ type }) => isUntyped(checker, type)) ? entered : undefined;
    const isGeneric = (declaration.typeParameters as readonly ts.TypeParameterDeclaration[] | undefined)?.some((each) =>
      mentions(declaration.type, each),
    );
    if (isGeneric) return passedOn();
    if (isWrittenUntyped(declaration.type)) return entered;
    // The result is untyped, if at all, through a type argument of the receiver.
    const isOpen = isUntyped(checker, signature.getReturnType()) && !(receiver && choosesAny(receiver));
    return through(firstOf([receiver]), declaration) ?? (isOpen ? entered : undefined);
  };

  const isWrittenUntyped = (type: ts.Node | undefined): boolean =>
    !type || isUntyped(checker, checker.getTypeFromTypeNode(type as ts.TypeNode));

  const ofParameter = (parameter: ts.ParameterDeclaration): Origin | undefined => {
    const passed = passedTo(parameter, checker);
    if (!passed || !isInstalled(passed.declaration) || !isUntyped(checker, passed.type)) return undefined;
    const { declaration } = passed;
    const { parent: call } = withParentheses(ts, parameter.parent);
    const entered = { place: parameter, declarations: [declaration] };
    if (!ts.isCallExpression(call)) return isOfLanguage(declaration) ? undefined : entered;
    // `rows.map((row) => …)` and `reply.then((body) => …)` get what the receiver holds.
    const callee = unwrap(ts, call.expression);
    const inputs = [
      isAccess(ts, callee) ? callee.expression : undefined,
      ...call.arguments.filter(({ end }) => end <= parameter.pos),
    ];
    if (isOfLanguage(declaration)) return ofRejection(parameter, declaration) ?? firstOf(inputs);
    if (isWrittenUntyped(declaration.type)) return entered;
    // In `source.pipe(map((value) => …))` the value comes from the receiver of the call around this one.
    const outer = ts.isCallExpression(call.parent) ? call.parent.expression : undefined;
    const piped = outer && isAccess(ts, outer) ? outer.expression : undefined;
    return firstOf([...inputs, piped]) ?? (isDefaulted(declaration) ? entered : undefined);
  };

  return ignoresAnnotation && ts.isParameter(start) && !isMarked(start) ? ofParameter(start) : follow(start);
}
