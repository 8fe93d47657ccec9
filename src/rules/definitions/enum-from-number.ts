import { ts } from "ts-morph";
import { comparisonsIn, factsAt } from "../../program/flow/facts.js";
import { isWritten } from "../../program/flow/onward.js";
import { declarationOf, usesOf } from "../../program/names.js";
import { enclosingFunction, unwrap } from "../../program/syntax.js";
import { isBitwise, numericEnumsIn, rewrittenEnum, type NumericEnum } from "../../program/types/enums.js";
import { constraintOf } from "../../program/types/inspect.js";
import { membersOf, quote } from "../../program/types/parts.js";
import { isLookup } from "../flow/callees.js";
import type { Rule, ValueFlow } from "../rule.js";

/** `const mode: Mode = count` */
export const enumFromNumber: Rule = {
  inFlow(flow, context) {
    const { checker } = context;
    const source = constraintOf(checker, flow.source);
    const numbers = membersOf(source).filter(isNumber);
    const enums = numbers.length > 0 ? numericEnumsIn(checker, flow.target) : [];
    const [first] = enums;
    const takesNumbers = membersOf(flow.target).includes(checker.getNumberType());
    if (!first || takesNumbers || enums.some(({ isFlagSet }) => isFlagSet) || isLookup(flow.argument, context))
      return [];
    const into = `flows into enum '${first.symbol.name}'`;

    // The compiler itself proves that an enum of the same name is a copy, as in two versions of a package.
    const origins = originsOf(flow, source, checker);
    const other = origins.find(({ symbol }) => !enums.some((each) => each.symbol.name === symbol.name));
    if (other) {
      return checker.isTypeAssignableTo(source, flow.target)
        ? [{ message: `A member of enum '${other.symbol.name}' ${into}.` }]
        : [];
    }

    const isMember = (type: ts.Type): boolean =>
      (type.flags & ts.TypeFlags.EnumLike) !== 0 ||
      (type.isNumberLiteral() && enums.some(({ values }) => values.includes(type.value) || values.includes(undefined)));
    const stray = numbers.find((type) => !isMember(type) && checker.isTypeAssignableTo(type, flow.target));
    const value = flow.path.length === 0 ? flow.value : undefined;
    if (
      !stray ||
      (value && (combinesMembers(value, checker) || isTested(value, first) || holdsOnlyMembers(value, first, checker)))
    )
      return [];
    return [{ message: `A plain ${quote(checker, stray)} ${into}.` }];
  },
};

function isNumber({ flags }: ts.Type): boolean {
  return (flags & ts.TypeFlags.NumberLike) !== 0;
}

/** The enums that a value is a member of. A member of a rewritten one is a bare number, known only by its spelling. */
function originsOf({ value, path }: ValueFlow, source: ts.Type, checker: ts.TypeChecker): NumericEnum[] {
  const owner = value && path.length === 0 && ts.isPropertyAccessExpression(value) ? value.expression : undefined;
  const name = owner && (ts.isPropertyAccessExpression(owner) ? owner.name : owner);
  const declaration = name && ts.isIdentifier(name) ? declarationOf(ts, checker, name) : undefined;
  const symbol =
    declaration && ts.isVariableDeclaration(declaration) ? checker.getSymbolAtLocation(declaration.name) : undefined;
  const spelled = rewrittenEnum(checker, symbol);
  return spelled ? [spelled] : numericEnumsIn(checker, source);
}

/** `Access.Read | Access.Write` shows a flag set that is too small to be known by its values. */
function combinesMembers(value: ts.Expression, checker: ts.TypeChecker): boolean {
  const isFlags = (operand: ts.Expression): boolean =>
    combinesMembers(unwrap(ts, operand), checker) ||
    numericEnumsIn(checker, checker.getTypeAtLocation(operand)).some(({ values }) =>
      values.every((each = 0) => each <= 3),
    );
  if (!isBitwise(value)) return false;
  return ts.isBinaryExpression(value)
    ? isFlags(value.left) && isFlags(value.right)
    : isFlags((value as ts.PrefixUnaryExpression).operand);
}

/** `count in Mode`, `Mode[count] !== undefined` and `Object.values(Mode).includes(count)` prove, but do not narrow. */
function isTested(value: ts.Expression, { symbol }: NumericEnum): boolean {
  const [count, mode] = [value.getText(), symbol.name];
  const proofs = [`${count} in ${mode}`, `${mode}[${count}]`, `Object.values(${mode}).includes(${count})`];
  const isProof = (test: ts.Expression): boolean =>
    proofs.includes(test.getText().replace(new RegExp(`[\\w$]+\\.(?=${mode}\\b)`), ""));
  return factsAt(ts, value).some(
    (fact) =>
      (fact.holds && isProof(fact.test)) ||
      comparisonsIn(ts, fact).some(
        ({ subject, other, isEqual }) => !isEqual && isProof(subject) && other.getText() === "undefined",
      ),
  );
}

/** A local that is declared `number`, but is given nothing but members. */
function holdsOnlyMembers(value: ts.Expression, { symbol }: NumericEnum, checker: ts.TypeChecker): boolean {
  const variable = ts.isIdentifier(value) ? declarationOf(ts, checker, value) : undefined;
  const scope = variable && enclosingFunction(ts, variable);
  if (!scope || !ts.isVariableDeclaration(variable) || !ts.isVariableStatement(variable.parent.parent)) return false;
  const written = usesOf(ts, checker, variable, scope)
    .filter((use) => isWritten(ts, use))
    .map(({ parent }) => parent);
  return [...(variable.initializer ? [variable.initializer] : []), ...written].every((each) => {
    const type = checker.getTypeAtLocation(each);
    return membersOf(type).every((member) => numericEnumsIn(checker, member)[0]?.symbol === symbol);
  });
}
