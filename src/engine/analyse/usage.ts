import type { ts } from "ts-morph";
import type { Analysis, NamedType, TypeReference } from "../../../transforms/contract.js";
import {
  findAncestor,
  isClassElement,
  isConditionalTypeNode,
  isFunctionLike,
  isFunctionTypeNode,
  isParameter,
  isTypeAliasDeclaration,
  isTypeElement,
  isTypeParameterDeclaration,
  SyntaxKind,
} from "../../../transforms/nodes.js";
import { isDeferred, isNamedType, isThisParameter, isTop, isTypeReference } from "../../../transforms/syntax.js";
import { addTo, flatMap, memoize } from "../../base/collections.js";
import type { Key } from "../model/stage-results.js";
import { contentsOf } from "../symbols/contents.js";
import type { Symbols } from "../symbols/symbols.js";
import { findHandles } from "./handles.js";

/** A set of the flags below. */
type Roles = number;
const READ = 1;
const WRITTEN = 2;
const CONSTRAINT = 4;
const MATCHED = 8;

/** How one named type is used. The types that it names are used likewise: a member of an input is an input. */
interface TypeUsage {
  roles: Roles;
  /** The roles that follow from the package's functions, variables and classes, with nothing assumed. */
  provenRoles: Roles;
  /** Those of `provenRoles` that do not come from a constraint (`T extends X`) or a conditional type's test. */
  directRoles: Roles;
  uses: { target: TypeUsage; position: Position }[];
}

interface Position {
  /** It is in a parameter, and not in the parameter of a callback. */
  isInput: boolean;
  /** It is the argument of a generic type that both takes and gives such values. */
  isBothWays: boolean;
  pattern: typeof CONSTRAINT | typeof MATCHED | undefined;
  isInMember: boolean;
  /** It is inside a promise, or a stream. */
  isDeferred: boolean;
}

/** Works out, from a package's functions, variables and classes, which way the values of each of its types travel. */
export function findUsage(
  statements: ts.Statement[],
  symbols: Symbols,
  isExtendable: Analysis["isExtendable"],
  varianceOf: Analysis["varianceOf"],
): Pick<Analysis, "usageOf" | "standsForAll" | "isWidenedToBound" | "isHandle"> {
  const usageByKey = memoize<Key, TypeUsage>(() => ({ roles: 0, provenRoles: 0, directRoles: 0, uses: [] }));
  const entryOf = memoize((type: NamedType): TypeUsage => usageByKey(symbols.keyOf(type)));
  const roots: [TypeUsage, Roles][] = [];
  const patterns: [TypeUsage, Roles][] = [];
  const givenUnknown: { parameter: string; isAskedFor: () => boolean }[] = [];
  const givenBound = new Set<string>();
  const givenArgument = new Map<TypeUsage, (() => boolean)[]>();
  /** For each type, the types that have it in a promise. Nothing stands for a function, variable or class. */
  const promisers = new Map<TypeUsage, (TypeUsage | undefined)[]>();
  /** The language itself hands out `import.meta`. Users only read it, even if a package asks for an imitation. */
  const isImportMeta = (type: NamedType): boolean => symbols.keyOf(type) === "#ImportMeta";

  for (const statement of statements) {
    const owner = isNamedType(statement) && !isExtendable(statement) ? entryOf(statement) : undefined;
    if (owner && isImportMeta(statement as NamedType)) roots.push([owner, READ]);
    const named = symbols.namedIn(statement);
    contentsOf(statement).references.forEach((reference, index) => {
      const type = named[index]!.find(isNamedType);
      if (!type || isImportMeta(type)) return;
      const target = entryOf(type);
      const position = positionOf(reference, statement, symbols, varianceOf);
      const { isInput, pattern } = position;
      if (pattern) patterns.push([target, pattern | WRITTEN | (boundsResult(reference) ? READ : 0)]);
      else if (owner) owner.uses.push({ target, position });
      else roots.push([target, passedOn(READ, position)]);

      if (position.isDeferred && !isInput && !pattern) addTo(promisers, target, owner);
      if (!type.typeParameters) return;
      const isAskedFor = (): boolean =>
        pattern !== undefined || (owner ? (owner.roles & (isInput ? READ : WRITTEN)) !== 0 : isInput);
      if (!pattern && reference.typeArguments?.some((argument) => !isTop(argument))) {
        addTo(givenArgument, target, isAskedFor);
      }
      if (pattern === CONSTRAINT) {
        for (const at of boundArguments(reference, type)) givenBound.add(`${symbols.keyOf(type)} ${at}`);
      }
      for (const at of unknownArguments(reference, type)) {
        givenUnknown.push({ parameter: `${symbols.keyOf(type)} ${at}`, isAskedFor });
      }
    });
  }

  for (const entry of spread(roots)) entry.provenRoles = entry.directRoles = entry.roles;
  for (const entry of spread(patterns)) entry.provenRoles = entry.roles;
  const isUnreached = (type: NamedType): boolean => !(entryOf(type).provenRoles & (READ | WRITTEN));
  // A package of types alone describes the handlers that users write for a platform, which hands them their arguments.
  const handlers = statements.filter(isTypeAliasDeclaration).filter((alias) => isUnreached(alias) && isFunction(alias));
  // A type that no function, variable or class leads to is there for users, who may both read and build it.
  const unreached = statements.filter(isNamedType).filter(isUnreached).map(entryOf);
  for (const entry of spread(handlers.map((alias) => [entryOf(alias), WRITTEN])))
    entry.provenRoles |= entry.roles & READ;
  spread(unreached.map((entry) => [entry, READ | WRITTEN]));
  const wildcards = new Set(givenUnknown.filter(({ isAskedFor }) => isAskedFor()).map(({ parameter }) => parameter));

  return {
    usageOf: (type) => {
      const { roles, provenRoles, directRoles } = entryOf(type);
      return {
        passed: (provenRoles & WRITTEN) !== 0,
        taken: (directRoles & WRITTEN) !== 0,
        returned: (provenRoles & READ) !== 0,
        promised: promisers.get(entryOf(type))?.some((owner) => !owner || owner.provenRoles & READ) ?? false,
        written: (roles & WRITTEN) !== 0,
        constraint: (roles & CONSTRAINT) !== 0,
        matched: (roles & MATCHED) !== 0,
      };
    },
    isHandle: findHandles(
      statements,
      symbols,
      (type) => givenArgument.get(entryOf(type))?.some((isAskedFor) => isAskedFor()) ?? false,
    ),
    standsForAll: (parameter) => isListed(parameter, wildcards),
    isWidenedToBound: (parameter) => isListed(parameter, givenBound),
  };

  /** `(event: E) => void`, or another alias of such a type. */
  function isFunction({ type }: ts.TypeAliasDeclaration): boolean {
    const other = isTypeReference(type) ? symbols.declarationsOf(type).find(isTypeAliasDeclaration) : undefined;
    return isFunctionTypeNode(other?.type ?? type);
  }

  /** `query<R extends Row>(): R` hands out a `Row`. */
  function boundsResult(reference: ts.Node): boolean {
    const parameter = findAncestor(reference, isTypeParameterDeclaration);
    return (
      parameter !== undefined &&
      isFunctionLike(parameter.parent) &&
      !varianceOf(parameter).consumed &&
      varianceOf(parameter).produced
    );
  }

  function isListed(parameter: ts.TypeParameterDeclaration, list: Set<string>): boolean {
    const { parent } = parameter;
    return isNamedType(parent) && list.has(`${symbols.keyOf(parent)} ${parent.typeParameters?.indexOf(parameter)}`);
  }
}

/** Gives each type its roles, and passes them on to the types that it names. Returns the types whose roles changed. */
function spread(pending: [TypeUsage, Roles][]): TypeUsage[] {
  const changed: TypeUsage[] = [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [entry, roles] = next;
    const added = roles & ~entry.roles;
    if (added === 0) continue;
    entry.roles |= added;
    changed.push(entry);
    for (const { target, position } of entry.uses) pending.push([target, passedOn(added, position)]);
  }
  return changed;
}

function passedOn(roles: Roles, { isInput, isBothWays, isInMember }: Position): Roles {
  const forward = roles & (READ | WRITTEN);
  const backward = (roles & READ ? WRITTEN : 0) | (roles & WRITTEN ? READ : 0);
  const direction = isBothWays ? forward | backward : isInput ? backward : forward;
  return direction | (isInMember ? 0 : roles & (CONSTRAINT | MATCHED));
}

function positionOf(
  reference: ts.Node,
  statement: ts.Statement,
  symbols: Symbols,
  varianceOf: Analysis["varianceOf"],
): Position {
  const position: Position = {
    isInput: false,
    isBothWays: false,
    pattern: undefined,
    isInMember: false,
    isDeferred: false,
  };
  for (let child = reference; child !== statement; child = child.parent) {
    const { parent } = child;
    if (isParameter(parent) && !isThisParameter(parent)) position.isInput = !position.isInput;
    else if (isTypeElement(parent) || isClassElement(parent)) position.isInMember = true;
    else if (isTypeParameterDeclaration(parent) && child === parent.constraint) position.pattern ??= CONSTRAINT;
    else if (isConditionalTypeNode(parent) && child === parent.extendsType) position.pattern ??= MATCHED;
    else if (isTypeReference(parent)) {
      position.isDeferred ||= isDeferred(parent);
      const parameter = symbols.parametersOf(parent)[parent.typeArguments?.indexOf(child as ts.TypeNode) ?? -1];
      const { consumed, produced } = parameter ? varianceOf(parameter) : { consumed: false, produced: true };
      if (consumed && produced) position.isBothWays = true;
      else if (consumed) position.isInput = !position.isInput;
    }
  }
  return position;
}

function unknownArguments(reference: TypeReference, target: NamedType): number[] {
  return flatMap(target.typeParameters ?? [], (parameter, index) => {
    const argument = reference.typeArguments?.[index] ?? parameter.default;
    return argument?.kind === SyntaxKind.UnknownKeyword ? [index] : undefined;
  });
}

/**
 * The positions at which a type argument only repeats its parameter's constraint: `List<Row>` for `List<T extends
 * Row>`.
 */
function boundArguments(reference: TypeReference, target: NamedType): number[] {
  return flatMap(target.typeParameters ?? [], ({ constraint, default: fallback }, index) => {
    const argument = reference.typeArguments?.[index] ?? fallback;
    return constraint && !isTop(constraint) && argument?.getText() === constraint.getText() ? [index] : undefined;
  });
}
