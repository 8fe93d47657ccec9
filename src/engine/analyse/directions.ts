import type { ts } from "ts-morph";
import type { Analysis, Direction, NamedType, TypeReference } from "../../../transforms/contract.js";
import {
  isConditionalTypeNode,
  isFunctionLike,
  isIndexSignatureDeclaration,
  isMappedTypeNode,
  isMethodSignature,
  isParameter,
  isPropertyDeclaration,
  isPropertySignature,
  isStatement,
  isTypeOperatorNode,
  isUnionTypeNode,
  SyntaxKind,
} from "../../../transforms/nodes.js";
import { hasModifier, isNamedType, isThisParameter, isTypeReference, ownName } from "../../../transforms/syntax.js";
import { addTo, lazy, memoize } from "../../base/collections.js";
import type { Key } from "../model/stage-results.js";
import { contentsOf } from "../symbols/contents.js";
import type { Symbols } from "../symbols/symbols.js";
import { leastFixedPoint } from "./variance.js";

/** A set of the flags below. */
type Ways = number;
const IN = 1;
const OUT = 2;
const BOTH = IN | OUT;
/** Nothing in the package uses the type. Its required methods are taken to be for calling; the rest may go either way. */
const UNUSED = 4;

/** Syntax that hands values on as they are. */
const CARRIERS = new Set([
  ...[SyntaxKind.ArrayType, SyntaxKind.TupleType, SyntaxKind.NamedTupleMember, SyntaxKind.OptionalType],
  ...[SyntaxKind.RestType, SyntaxKind.TypeLiteral, SyntaxKind.IntersectionType, SyntaxKind.HeritageClause],
  ...[SyntaxKind.PropertySignature, SyntaxKind.PropertyDeclaration],
  ...[SyntaxKind.VariableDeclaration, SyntaxKind.VariableDeclarationList],
]);
/** They look inside their argument, but leave the types of its properties as they are. */
const RESHAPERS = new Set(["#Partial", "#Required", "#Readonly", "#Pick", "#Omit"]);

/** Where a type reference stands in its statement. */
interface Place {
  statement: ts.Node;
  /** True inside a parameter, and false again inside that parameter's own parameters. */
  isFlipped: boolean;
  /** The outermost member or signature around it. */
  member?: ts.Node;
  /** It is part of a function that whoever holds the object may replace with their own. */
  isInHandler: boolean;
}

/**
 * Returns a function that tells which way the values of an enum travel at a reference to it. Unlike `findUsage`, it
 * answers `in` only if no use of the surrounding type could lead out, and so it follows type arguments by variance.
 */
export function findDirections(
  statements: ts.Statement[],
  symbols: Symbols,
  analysis: Analysis,
): (reference: TypeReference) => Direction | undefined {
  const referencesTo = lazy(() => {
    const references = new Map<Key, TypeReference[]>();
    for (const statement of statements) {
      symbols.namedIn(statement).forEach((named, index) => {
        const type = named.find(isNamedType);
        if (type) addTo(references, symbols.keyOf(type), contentsOf(statement).references[index]!);
      });
    }
    return references;
  });
  const placeOfType = memoize((reference: TypeReference) => placeOf(reference, false, symbols, analysis));

  const waysAt = (place: Place | undefined, waysOfType: (type: NamedType) => Ways): Ways => {
    if (!place) return BOTH;
    const { statement } = place;
    // Users get instances of a class from its constructor, and do not build them.
    return through(place, isNamedType(statement) && !analysis.isExtendable(statement) ? waysOfType(statement) : OUT);
  };
  const waysOf = leastFixedPoint((type: NamedType, known) => {
    const references = referencesTo().get(symbols.keyOf(type)) ?? [];
    const isOwn = (other: ts.Node): boolean => symbols.providerNameOf(other) === symbols.providerNameOf(type);
    const isUsed = references.some((reference) => contentsOf(reference) !== contentsOf(type));
    let ways = isUsed && symbols.mergedDeclarations(type).every(isOwn) ? 0 : UNUSED;
    for (const reference of references) if ((ways & BOTH) !== BOTH) ways |= waysAt(placeOfType(reference), known);
    return ways;
  });

  return (reference) => {
    const place = placeOf(reference, true, symbols, analysis);
    const ways = place && waysAt(place, waysOf);
    return ways === undefined ? undefined : ways === IN ? "in" : ways === OUT ? "out" : "both";
  };
}

/** Whether values go in or out at a reference, given which way they go for the declaration around it. */
function through({ isFlipped, member, isInHandler }: Place, holder: Ways): Ways {
  let ways = holder;
  if (holder & UNUSED && (member || isFlipped)) {
    ways = (holder & BOTH) | (member && isMethodSignature(member) && !member.questionToken ? OUT : BOTH);
  }
  if (isInHandler && ways & OUT) return BOTH;
  return isFlipped ? (ways & IN ? OUT : 0) | (ways & OUT ? IN : 0) : ways;
}

/**
 * Gives `undefined` where a type is computed from the reference, as in `Status extends X ? …`, since its values could
 * then go anywhere.
 */
function placeOf(reference: ts.Node, isEnum: boolean, symbols: Symbols, analysis: Analysis): Place | undefined {
  const place: Place = { statement: reference, isFlipped: false, isInHandler: false };
  // True while the reference is the enum itself, and not an object or an array that holds it.
  let isBare = isEnum;
  let isInSignature = false;
  for (let child = reference; !isStatement(child); child = place.statement = child.parent) {
    const { parent } = child;
    if (isUnionTypeNode(parent) || parent.kind === SyntaxKind.ParenthesizedType) continue;
    if (isParameter(parent)) {
      if (isThisParameter(parent) || isIndexSignatureDeclaration(parent.parent)) return undefined;
      place.isFlipped = !place.isFlipped;
    } else if (isTypeReference(parent)) {
      const parameter = symbols.parametersOf(parent)[parent.typeArguments?.indexOf(child as ts.TypeNode) ?? -1];
      const ways = parameter && waysOfArgument(parameter, isBare, symbols, analysis);
      if (!ways) return undefined;
      if (ways === IN) place.isFlipped = !place.isFlipped;
    } else if (isFunctionLike(parent)) {
      place.member = parent;
      isInSignature ||= !isIndexSignatureDeclaration(parent);
    } else if (!carries(parent, child) || (isBare && parent.kind === SyntaxKind.IntersectionType)) {
      return undefined;
    } else if (isPropertySignature(parent) || isPropertyDeclaration(parent)) {
      place.member = parent;
      place.isInHandler ||= (isInSignature || place.isFlipped) && isHandler(parent);
    }
    isBare = false;
  }
  return place;
}

/** `OUT` if a generic type only gives out values of its argument, and `IN` if it only takes them. */
function waysOfArgument(
  parameter: ts.TypeParameterDeclaration,
  isBare: boolean,
  symbols: Symbols,
  analysis: Analysis,
): Ways | undefined {
  const { parent } = parameter;
  if (!isBare && isNamedType(parent) && RESHAPERS.has(symbols.keyOf(parent))) return OUT;
  const { produced, consumed, inspected } = analysis.varianceOf(parameter);
  if (inspected || produced === consumed) return undefined;
  // A closed enum in `Sink<Status>` would show in every type that users infer from it.
  return produced ? OUT : isBare ? undefined : IN;
}

function carries(parent: ts.Node, child: ts.Node): boolean {
  if (isTypeOperatorNode(parent)) return parent.operator === SyntaxKind.ReadonlyKeyword;
  if (isConditionalTypeNode(parent)) return child === parent.trueType || child === parent.falseType;
  if (isMappedTypeNode(parent)) return child === parent.type;
  return CARRIERS.has(parent.kind) || isStatement(parent);
}

/** `onchange: (status: Status) => void`, or a function that may be absent. Any other is a method in all but syntax. */
function isHandler(property: ts.PropertySignature | ts.PropertyDeclaration): boolean {
  if (hasModifier(property, SyntaxKind.ReadonlyKeyword)) return false;
  const mayBeAbsent = property.questionToken !== undefined || (property.type && isUnionTypeNode(property.type));
  return mayBeAbsent || /^on|(?:handler|listener|callback)$/i.test(ownName(property) ?? "");
}
