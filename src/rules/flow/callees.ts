import { ts } from "ts-morph";
import {
  isBinding,
  isField,
  isWritten,
  outermost,
  parameterFor,
  stepOn,
  type Binding,
  type Move,
} from "../../program/flow/onward.js";
import { bodyOf, isAssignment, isCall } from "../../program/syntax.js";
import type { Argument, Context, ValueFlow } from "../rule.js";
import { isOnlyTested } from "./uses.js";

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
  return { signature, parameter: parameterFor(ts, signature, values, index), keys: [] };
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
    // An empty body is a placeholder for code that is yet to come, or for an override.
    const isEmpty = ts.isBlock(body) && body.statements.length === 0 && !isField(ts, parameter);
    return !isEmpty && isHarmlessName(parameter, keys);
  };

  const isHarmlessName = (binding: Binding, keys: Keys): boolean => {
    if (visited.has(binding) || (keys.length === 0 && "elements" in binding.name)) return true;
    visited.add(binding);
    const moves = stepOn(context, binding);
    // A field that its class never reads is there for other code.
    const isRead = ({ to }: Move): boolean => !ts.isIdentifier(to) && !isWritten(ts, to);
    if (isField(ts, binding) && !(tolerance.followsFields && moves.some(isRead))) return false;
    return moves.every((move) => isHarmlessMove(move, keys));
  };

  /** `keys` lead from the value that moves to the one in question. */
  const isHarmlessMove = ({ to, as, key }: Move, keys: Keys): boolean => {
    const follow = (rest: Keys): boolean =>
      isBinding(ts, to) ? isHarmlessName(to, rest) : isHarmlessUse(outermost(ts, to), rest);
    if (as === "same") return follow(keys);
    if (as === "whole" || keys.length === 0) return false;
    if (keys[0] !== undefined) return key !== undefined && (key !== keys[0] || follow(keys.slice(1)));
    return !!tolerance.followsElements && (key === undefined ? follow(keys.slice(1)) : key === "length");
  };

  const isHarmlessUse = (use: ts.Expression, keys: Keys): boolean => {
    const { parent } = use;
    if (isOnlyTested(use) || (keys.length === 0 && tolerance.allowsUse(use))) return true;
    if (isCall(ts, parent)) {
      if (keys.length === 0 && tolerance.allowsPassing?.(use, checker) === false) return false;
      const values = parent.arguments ?? ([] as ts.Expression[]);
      const signature = values.includes(use) ? checker.getResolvedSignature(parent) : undefined;
      return !!signature && isHarmlessCall({ ...argumentOf(signature, values, values.indexOf(use)), keys });
    }
    // A variable that is assigned may outlive the call.
    if (isAssignment(ts, parent) && ts.isIdentifier(parent.left)) return false;
    const moves = stepOn(context, use);
    return moves.length > 0 && moves.every((move) => isHarmlessMove(move, keys));
  };

  const inner = path.map((step) => (step.kind === "property" ? step.name : undefined));
  return isHarmlessCall({ ...argument, keys: [...argument.keys, ...inner] });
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
