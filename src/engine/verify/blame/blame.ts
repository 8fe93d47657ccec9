import { ts } from "ts-morph";
import type { ObjectType } from "../../../../transforms/contract.js";
import { isObjectType, isTypeReference } from "../../../../transforms/syntax.js";
import { groupBy } from "../../../base/collections.js";
import { constraintOfArgument } from "../../program/compiler-internals.js";
import { declarationsAt } from "../../program/declarations.js";
import type { Draft } from "../round/draft.js";
import { MismatchTracer } from "./mismatch.js";
import { unknownsIn } from "./unknowns.js";

const INCOMPATIBLE_BASE = new Set([2415, 2416, 2420, 2430, 2720]);
const INCOMPATIBLE_STATIC_SIDE = 2417;
const BASES_DISAGREE = 2320;
const MEMBER_MISFITS_INDEX = new Set([2411, 2413]);
const CONSTRAINT_UNMET = new Set([2344, 2559, 2739, 2740, 2741]);
const BASE_IS_NO_CONSTRUCTOR = 2507;
const VARIANCE_MISDECLARED = 2636;
const INITIALIZER_IS_NO_ENUM_MEMBER = 1254;

/** Returns a function that names the edits behind a diagnostic. It names none if the diagnostic is of a rare kind. */
export function blamer(draft: Draft): (diagnostic: ts.DiagnosticWithLocation) => string[] {
  const checker = draft.program.getTypeChecker();
  const tracer = new MismatchTracer(draft);
  const idsWithin = (node: ts.Node): string[] => draft.editsWithin(node).map(({ id }) => id);

  const unmetConstraint = (node: ts.Node): string[] => {
    const { parent } = node;
    if (!ts.isTypeNode(node)) return [];
    const written = ts.isTypeParameterDeclaration(parent) ? parent.constraint : undefined;
    const constraint = written
      ? checker.getTypeFromTypeNode(written)
      : isTypeReference(parent) && constraintOfArgument(checker, node);
    return constraint ? tracer.explainWritten(checker.getTypeFromTypeNode(node), constraint, node, written) : [];
  };

  const staticSide = (owner: ObjectType): string[] => {
    const symbol = owner.name && checker.getSymbolAtLocation(owner.name);
    const base = owner.heritageClauses?.[0]?.types[0]?.expression;
    return symbol && base
      ? tracer.explainStatics(checker.getTypeOfSymbol(symbol), checker.getTypeAtLocation(base))
      : [];
  };

  /**
   * `interface C extends A, B` needs identical members in both bases. The error names only the first that differs, so
   * this adds each other member that was edited in one base and not in another. Otherwise each would cost a round.
   */
  const disagreement = (owner: ObjectType, diagnostic: ts.Diagnostic): string[] => {
    const [, named] =
      /Named property '"?(.*?)"?' of/.exec(ts.flattenDiagnosticMessageText(diagnostic.messageText, " ")) ?? [];
    const inherited = basesOf(owner, checker).flatMap((base) => checker.getPropertiesOfType(base));
    const own = checker.getTypeAtLocation(owner).getSymbol()?.members;
    return [...groupBy(inherited, ({ escapedName }) => escapedName)].flatMap(([name, namesakes]) => {
      const edits = namesakes.map(({ declarations = [] }) => declarations.flatMap(idsWithin));
      const isEditedUnevenly = !own?.has(name) && edits.some((ids) => ids.length === 0);
      return namesakes[0]!.name === named || isEditedUnevenly ? edits.flat() : [];
    });
  };

  const enumOf = (member: ts.Node): string[] => {
    const isAccess = ts.isPropertyAccessExpression(member) || ts.isElementAccessExpression(member);
    const declarations = isAccess ? declarationsAt(member.expression, checker) : [];
    return declarations.filter(ts.isVariableDeclaration).flatMap(idsWithin);
  };

  return (diagnostic) => {
    const { code } = diagnostic;
    const node = nodeAt(diagnostic);
    if (CONSTRAINT_UNMET.has(code)) return unmetConstraint(node);
    if (code === BASE_IS_NO_CONSTRUCTOR)
      return unknownsIn(ts.isExpressionWithTypeArguments(node) ? node : node.parent, draft);
    if (code === VARIANCE_MISDECLARED) return idsWithin(node);
    if (code === INITIALIZER_IS_NO_ENUM_MEMBER) return enumOf(node);

    const owner = ts.findAncestor(node, isObjectType);
    if (MEMBER_MISFITS_INDEX.has(code) && node.parent !== owner) return unknownsIn(node.parent, draft);
    if (!owner) return [];
    const member = ts.isClassElement(node.parent) ? node.parent : undefined;
    if (INCOMPATIBLE_BASE.has(code))
      return basesOf(owner, checker).flatMap((base) =>
        tracer.explainMembers(checker.getTypeAtLocation(owner), base, member),
      );
    if (code === INCOMPATIBLE_STATIC_SIDE) return staticSide(owner);
    return code === BASES_DISAGREE ? disagreement(owner, diagnostic) : [];
  };
}

/** The types that a class or interface extends or implements. */
export function basesOf(owner: ObjectType, checker: ts.TypeChecker): ts.Type[] {
  const implemented =
    owner.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ImplementsKeyword)?.types ?? [];
  return [
    ...checker.getBaseTypes(checker.getTypeAtLocation(owner) as ts.InterfaceType),
    ...implemented.map((type) => checker.getTypeAtLocation(type)),
  ];
}

/** The outermost node that a diagnostic underlines. */
function nodeAt({ file, start, length }: ts.DiagnosticWithLocation): ts.Node {
  const descend = (node: ts.Node): ts.Node => {
    if (node !== file && node.getStart(file) === start && node.end <= start + length) return node;
    return (
      ts.forEachChild(node, (child) => (child.pos <= start && start < child.end ? descend(child) : undefined)) ?? node
    );
  };
  return descend(file);
}
