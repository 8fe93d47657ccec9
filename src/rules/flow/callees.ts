import { ts } from "ts-morph";
import { usesOf } from "../../program/names.js";
import { bodyOf, findAll, isAssignment, isFunctionLiteral } from "../../program/syntax.js";
import type { Argument, Context, ValueFlow } from "../rule.js";
import { holderOfElements, isOnlyTested, outermost } from "./uses.js";

/** Standard-library functions that compare or test their argument, and do no worse than answer no. */
const LOOKUPS = new Set(["includes", "indexOf", "lastIndexOf", "has", "get", "delete", "test", "isNaN", "isFinite"]);

/** What a function may do with a value without harm, such as reading an array or calling a callback. */
export interface Tolerance {
  /** Judges one mention of the value, parentheses and assertions included: the `(list)` of `(list).length`. */
  allowsUse: (use: ts.Expression) => boolean;
  /** Judges a package's function, of which only the signature is in sight. */
  trustsPackage: (signature: ts.Signature) => boolean;
  /** Follows a value that lies inside the elements of a list. */
  followsElements?: boolean;
  /** Follows a value that a class keeps in a field, through that class alone. */
  followsFields?: boolean;
  /** Judges the step of passing the value on, whatever the next function does with it. */
  allowsPassing?: (use: ts.Expression, checker: ts.TypeChecker) => boolean;
}

export function argumentOf(signature: ts.Signature, values: readonly ts.Expression[], index: number): Argument {
  const declared = signature.parameters[index]?.valueDeclaration;
  const isPositional = !values.slice(0, index + 1).some(ts.isSpreadElement);
  const isPlain = isPositional && declared && ts.isParameter(declared) && !declared.dotDotDotToken;
  return { signature, parameter: isPlain ? declared : undefined, keys: [] };
}

export function isLookup(argument: Argument | undefined, context: Context): boolean {
  const declaration = argument?.signature.declaration;
  if (!declaration || context.authorOf(declaration) !== "standard-library") return false;
  // `rewrite` may have made the method a property.
  const name = ts.getNameOfDeclaration(declaration) ?? ts.findAncestor(declaration, ts.isPropertySignature)?.name;
  return LOOKUPS.has(name?.getText() ?? "");
}

/** Whether a flow ends in a function that does only what the rule tolerates, as do those that it passes the value to. */
export function endsInHarmlessCallee({ argument, path }: ValueFlow, tolerance: Tolerance, context: Context): boolean {
  if (!argument) return false;
  const { checker } = context;
  const visited = new Set<ts.Node>();

  /** Whether the function that is given this argument does no harm with it. */
  const isHarmlessCall = (onward: Argument): boolean => {
    const { signature, parameter, keys } = onward;
    const author = signature.declaration && context.authorOf(signature.declaration);
    if (author === "standard-library") return isLookup(onward, context) || !storesItsArguments(signature);
    if (author === "package") return tolerance.trustsPackage(signature);

    const body = bodyOf(ts, parameter?.parent);
    if (!parameter || !body) return false;
    const { name } = parameter;
    if (ts.isParameterPropertyDeclaration(parameter, parameter.parent))
      return (
        !!tolerance.followsFields && isHarmlessField(name.getText(), name, keys) && isHarmlessName(parameter, keys)
      );
    // An empty body is a placeholder for code that is yet to come, or for an override.
    return !(ts.isBlock(body) && body.statements.length === 0) && isHarmlessName(parameter, keys);
  };

  /** Whether the class around `place` does no harm with one of its fields. */
  const isHarmlessField = (name: string, place: ts.Node, keys: Keys): boolean => {
    const owner = ts.findAncestor(place, ts.isClassLike);
    if (!owner || visited.has(place)) return owner !== undefined;
    visited.add(place);
    const isRead = (use: ts.Node): boolean => !isAssignment(ts, use.parent) || use.parent.left !== use;
    const reads = findAll(owner, isOwnField).filter((use) => use.name.text === name && isRead(use));
    // A field that its class never reads is there for other code.
    return reads.length > 0 && reads.every((use) => isHarmlessUse(outermost(use), keys));
  };

  /** Whether every use of this parameter or variable is harmless. */
  const isHarmlessName = (
    binding: ts.ParameterDeclaration | ts.VariableDeclaration | ts.BindingElement,
    keys: Keys,
  ): boolean => {
    if (visited.has(binding)) return true;
    visited.add(binding);
    const { name } = binding;
    if (ts.isIdentifier(name)) {
      return usesOf(ts, checker, binding).every((use) => isHarmlessUse(outermost(use), keys));
    }
    if (keys.length === 0) return true;
    if (ts.isArrayBindingPattern(name) || keys[0] === undefined) return false;
    const named = name.elements.find(
      (each) => !each.dotDotDotToken && (each.propertyName ?? each.name).getText() === keys[0],
    );
    const rest = name.elements.find((each) => each.dotDotDotToken);
    return named ? isHarmlessName(named, keys.slice(1)) : !rest || isHarmlessName(rest, keys);
  };

  /** `keys` lead from the mentioned value to the one in question. */
  const isHarmlessUse = (use: ts.Expression, keys: Keys): boolean => {
    const { parent } = use;
    if (isOnlyTested(use) || (keys.length === 0 && tolerance.allowsUse(use))) return true;
    if (ts.isVariableDeclaration(parent)) return isHarmlessName(parent, keys);
    if (tolerance.followsFields && isAssignment(ts, parent) && parent.right === use && isOwnField(parent.left))
      return isHarmlessField(parent.left.name.text, parent, keys);
    if (ts.isPropertyAccessExpression(parent) && keys[0] !== undefined) {
      return parent.name.text !== keys[0] || isHarmlessUse(outermost(parent), keys.slice(1));
    }
    const inElements =
      tolerance.followsElements && keys.length > 0 && keys[0] === undefined
        ? isHarmlessInElements(use, keys)
        : undefined;
    if (inElements !== undefined) return inElements;
    if (!ts.isCallExpression(parent) && !ts.isNewExpression(parent)) return false;
    if (keys.length === 0 && tolerance.allowsPassing?.(use, checker) === false) return false;
    const values = parent.arguments ?? ([] as ts.Expression[]);
    const signature = values.includes(use) ? checker.getResolvedSignature(parent) : undefined;
    return signature !== undefined && isHarmlessCall({ ...argumentOf(signature, values, values.indexOf(use)), keys });
  };

  /** Judges a use of a list whose elements hold the value in question. Absent if the use does not look into the list. */
  const isHarmlessInElements = (list: ts.Expression, keys: Keys): boolean | undefined => {
    const { parent } = list;
    const element = holderOfElements(list);
    const call =
      ts.isPropertyAccessExpression(parent) && ts.isCallExpression(parent.parent) ? parent.parent : undefined;
    const method = call && (parent as ts.PropertyAccessExpression).name.text;
    const isVisitHarmless = !element || isHarmlessName(element, keys.slice(1));
    if (ts.isElementAccessExpression(parent)) return isHarmlessUse(outermost(parent), keys.slice(1));
    if (method === "find" || method === "at") return isVisitHarmless && isHarmlessUse(outermost(call!), keys.slice(1));
    if (method === "filter" || method === "slice") return isVisitHarmless && isHarmlessUse(outermost(call!), keys);
    if (method === "reduce") {
      const [callback] = call!.arguments;
      return (
        !!callback &&
        isFunctionLiteral(ts, callback) &&
        callback.parameters.slice(1, 2).every((each) => isHarmlessName(each, keys.slice(1)))
      );
    }
    if (element) return isVisitHarmless;
    return ts.isPropertyAccessExpression(parent) && parent.name.text === "length" ? true : undefined;
  };

  const inner = path.map((step) => (step.kind === "property" ? step.name : undefined));
  return isHarmlessCall({ ...argument, keys: [...argument.keys, ...inner] });
}

function isOwnField(node: ts.Node): node is ts.PropertyAccessExpression {
  return ts.isPropertyAccessExpression(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword;
}

type Keys = Argument["keys"];

/** The standard library keeps what it is given only where the type is its owner's choice: `push(...items: T[])`. */
function storesItsArguments({ declaration }: ts.Signature): boolean {
  const owner = ts.findAncestor(declaration, ts.isInterfaceDeclaration);
  // Nothing comes out of a WeakSet again.
  if (!declaration || ts.isJSDocSignature(declaration) || !owner || owner.name.text === "WeakSet") return false;
  const names = owner.typeParameters?.map(({ name }) => name.text) ?? [];
  return declaration.parameters.some(({ type, dotDotDotToken }) => {
    // `rewrite` may have made it `T & Guard`.
    const written = type && ts.isIntersectionTypeNode(type) ? type.types[0] : type;
    return names.some((name) => written?.getText().replace(/[()]/g, "") === (dotDotDotToken ? `${name}[]` : name));
  });
}
