import type { ts } from "ts-morph";
import {
  isArrayTypeNode,
  isConditionalTypeNode,
  isFunctionTypeNode,
  isIndexedAccessTypeNode,
  isInferTypeNode,
  isIntersectionTypeNode,
  isLiteralTypeNode,
  isRestTypeNode,
  isSourceFile,
  isTupleTypeNode,
  isTypeAliasDeclaration,
  isTypeLiteralNode,
  isTypeOperatorNode,
  isTypeParameterDeclaration,
  isTypeQueryNode,
  isTypeReferenceNode,
  isUnionTypeNode,
  SyntaxKind,
} from "../../../transforms/nodes.js";
import {
  alternativesOf,
  contains,
  isTop,
  isTypeReference,
  referencedName,
  withoutParentheses,
} from "../../../transforms/syntax.js";
import { memoize } from "../../base/collections.js";
import { binderOf } from "../symbols/contents.js";
import type { Symbols } from "../symbols/symbols.js";
import type { Hierarchy } from "./hierarchy.js";

/** How many aliases and constraints to look through before giving up and asking the compiler. */
const DEPTH = 6;

/** Types that are never `any`, whatever they hold. */
const NEVER_ANY_KINDS = new Set([
  ...[SyntaxKind.LiteralType, SyntaxKind.TemplateLiteralType, SyntaxKind.TypeOperator, SyntaxKind.ThisType],
  ...[SyntaxKind.TypeLiteral, SyntaxKind.MappedType, SyntaxKind.FunctionType, SyntaxKind.ConstructorType],
  ...[SyntaxKind.ArrayType, SyntaxKind.TupleType],
]);

function isKeyword({ kind }: ts.Node): boolean {
  return kind >= SyntaxKind.FirstKeyword && kind <= SyntaxKind.LastKeyword;
}

/**
 * Spares the compiler comparisons that no edit can upset. In `List<string>`, with `List<T extends Key>`, the argument
 * meets its constraint whatever is edited. Each method reads syntax alone: true means "surely", and false "cannot tell".
 */
export class SyntacticProofs {
  constructor(
    private readonly symbols: Symbols,
    private readonly hierarchy: Hierarchy,
  ) {}

  /** Whether the type as a whole cannot be `any`, and so cannot become `unknown`. `any[]` cannot, and `T["x"]` may. */
  isNeverAny(type: ts.TypeNode, depth = DEPTH): boolean {
    const bare = withoutParentheses(type);
    if (isKeyword(bare)) return bare.kind !== SyntaxKind.AnyKeyword;
    if (NEVER_ANY_KINDS.has(bare.kind)) return true;
    const noneIsAny = (types: readonly ts.TypeNode[]): boolean =>
      depth > 0 && types.every((part) => this.isNeverAny(part, depth - 1));
    if (isUnionTypeNode(bare) || isIntersectionTypeNode(bare)) return noneIsAny(bare.types);
    if (isConditionalTypeNode(bare)) return noneIsAny([bare.trueType, bare.falseType]);
    if (!isTypeReference(bare)) return false;

    const declarations = this.symbols.declarationsOf(bare);
    const parameter = declarations.find(isTypeParameterDeclaration);
    // `infer R` may stand for an `any` that becomes `unknown`.
    if (parameter) return parameter.constraint ? noneIsAny([parameter.constraint]) : !isInferTypeNode(parameter.parent);
    const alias = declarations.find(isTypeAliasDeclaration);
    if (!alias || NEVER_ANY_KINDS.has(alias.type.kind)) return true;
    const omitted =
      alias.typeParameters?.slice(bare.typeArguments?.length ?? 0).flatMap((unfilled) => unfilled.default ?? []) ?? [];
    return noneIsAny([alias.type, ...(bare.typeArguments ?? []), ...omitted]);
  }

  /** Whether an argument that met its constraint before the edits must still meet it after them. */
  stillMeets(argument: ts.TypeNode, constraint: ts.TypeNode, depth = DEPTH): boolean {
    // The `any` of `Keyed<any>`, with `Keyed<K extends string>`, is kept.
    if (argument.kind === SyntaxKind.AnyKeyword && depth === DEPTH) return true;
    if (isTop(constraint) || this.isSame(argument, constraint)) return true;
    if (this.isMemberless(constraint)) return this.isNeverAny(argument);
    if (depth === 0) return false;
    return alternativesOf(argument).every((choice) => this.fits(choice, withoutParentheses(constraint), depth - 1));
  }

  /** One alternative of a union against a constraint, by the plainest rules of assignability. */
  private fits(type: ts.TypeNode, constraint: ts.TypeNode, depth: number): boolean {
    const meets = (other: ts.TypeNode, target = constraint): boolean => this.stillMeets(other, target, depth);
    if (type.kind === SyntaxKind.NeverKeyword || this.boundsOf(type).some((bound) => meets(bound))) return true;
    if (isConditionalTypeNode(type)) return meets(type.trueType) && meets(type.falseType);
    if (isUnionTypeNode(constraint))
      return constraint.types.some((choice) => !this.isMemberless(choice) && meets(type, choice));

    const element = elementOf(constraint);
    if (element && isTupleTypeNode(type)) {
      return type.elements.every((item) => (isRestTypeNode(item) ? meets(item.type) : meets(item, element)));
    }
    const own = elementOf(type);
    if (element && own) return meets(own, element);

    // That `Dog` fits `Animal` is checked at `interface Dog extends Animal`, and need not be again.
    if (!isTypeReference(type) || !isTypeReference(constraint) || this.symbols.parametersOf(constraint).length > 0)
      return false;
    const bases = this.symbols.declarationsOf(constraint);
    return this.symbols
      .declarationsOf(type)
      .some((heir) => this.hierarchy.ancestorsOf(heir).some((base) => bases.includes(base)));
  }

  /** What a type is known to extend: the `U` of `<T extends U>`, of `T extends U ? T : never`, or of `type T = U`. */
  private boundsOf(type: ts.TypeNode): ts.TypeNode[] {
    if (isIntersectionTypeNode(type)) return [...type.types];
    if (isInferTypeNode(type)) return type.typeParameter.constraint ? [type.typeParameter.constraint] : [];
    if (!isTypeReference(type)) return [];
    const [declaration] = this.symbols.declarationsOf(type);
    if (declaration && isTypeAliasDeclaration(declaration)) return declaration.typeParameters ? [] : [declaration.type];
    if (!declaration || !isTypeParameterDeclaration(declaration)) return [];

    const bounds = declaration.constraint ? [declaration.constraint] : [];
    for (let child: ts.Node = type; child !== declaration.parent && !isSourceFile(child); child = child.parent) {
      const { parent } = child;
      const isTested =
        isConditionalTypeNode(parent) &&
        child === parent.trueType &&
        referencedName(parent.checkType) === declaration.name.text;
      if (isTested) bounds.push(parent.extendsType);
    }
    return bounds;
  }

  /** The same declaration with the same plain arguments, or the same keyword. */
  isSame(a: ts.TypeNode, b: ts.TypeNode): boolean {
    if (a.kind !== b.kind) return false;
    if (isKeyword(a)) return a.kind !== SyntaxKind.AnyKeyword;
    if (!isTypeReference(a) || !isTypeReference(b)) return false;
    const [declaration] = this.symbols.declarationsOf(a);
    if (!declaration || isTypeParameterDeclaration(declaration) || declaration !== this.symbols.declarationsOf(b)[0])
      return false;
    const [left = [], right = []] = [a.typeArguments, b.typeArguments];
    // In `Box<any>` against `T extends Box<any>`, the constraint keeps its `any`, which accepts whatever the other becomes.
    const isSameArgument = (argument: ts.TypeNode, index: number): boolean =>
      (argument.kind === SyntaxKind.AnyKeyword && right[index]!.kind === SyntaxKind.AnyKeyword) ||
      this.isSame(argument, right[index]!);
    return left.length === right.length && left.every(isSameArgument);
  }

  /** A constraint with nothing in it to edit: a primitive, `keyof X`, `{}`, `any[]` or `(...args: any[]) => any`. */
  private readonly isMemberless = memoize((constraint: ts.TypeNode) => this.hasNoMembers(constraint, DEPTH));

  private hasNoMembers(type: ts.TypeNode, depth: number): boolean {
    return alternativesOf(type).every((choice) => {
      if (isKeyword(choice) || isLiteralTypeNode(choice)) return true;
      if (isTypeOperatorNode(choice) && choice.operator === SyntaxKind.KeyOfKeyword) return !contains(choice, isLookup);
      if (isTypeLiteralNode(choice)) return choice.members.length === 0;
      if (isFunctionTypeNode(choice))
        return (
          isTop(choice.type) &&
          choice.parameters.every(({ dotDotDotToken }) => dotDotDotToken) &&
          !contains(choice, isTypeReference)
        );
      const element = elementOf(choice);
      if (element) return isTop(element);
      if (!isTypeReferenceNode(choice) || depth === 0 || isTypeParameterDeclaration(binderOf(choice))) return false;
      const alias = this.symbols.declarationsOf(choice).find(isTypeAliasDeclaration);
      const [key, value] = choice.typeArguments ?? [];
      if (alias && key && value && this.symbols.keyOf(alias) === "#Record") return isTop(value) && isKeyword(key);
      return alias !== undefined && !alias.typeParameters && this.hasNoMembers(alias.type, depth - 1);
    });
  }
}

function isLookup(node: ts.Node): boolean {
  return isIndexedAccessTypeNode(node) || isTypeQueryNode(node);
}

function elementOf(type: ts.TypeNode): ts.TypeNode | undefined {
  if (isTypeOperatorNode(type) && type.operator === SyntaxKind.ReadonlyKeyword) return elementOf(type.type);
  return isArrayTypeNode(type) ? type.elementType : undefined;
}
