// Asks the checker what a type's values look like, so that aliases, generics, `Pick` and intersections need no code here.
import type { ts } from "ts-morph";
import { groupBy } from "../../base/collections.js";
import { isCallable, isTop, membersOf, operandsOf, quote, typeArgumentsOf } from "../../program/types/parts.js";
import type { Lens } from "../lens.js";
import { namedTypeOf, referenceTo } from "./names.js";
import { unionOf, type Definition, type Member, type Reference, type Shape } from "./shape.js";

export const MOST_PARTS = 3000;
export const DEEPEST = 30;

const CHOSEN = "is chosen by whoever calls this function, so the checks go where it is called";

/** Thrown to end the reading of a type that is over a limit. */
class TooLarge extends Error {}

export class ShapeReader {
  readonly definitions = new Map<string, Definition>();
  private parts = 0;
  /** The types without a name that are being read, outermost first. */
  private open: ts.Type[] = [];

  /**
   * @param schemaFor Finds a schema of the project's whose output is a type.
   * @param doubtOf Says why a member's type cannot be taken at its word.
   */
  constructor(
    private readonly lens: Lens,
    private readonly schemaFor: (type: ts.Type) => Reference | undefined = () => undefined,
    private readonly doubtOf: (member: ts.Symbol) => string | undefined = () => undefined,
  ) {}

  shapeOf(type: ts.Type): Shape {
    const known = new Set(this.definitions.keys());
    [this.parts, this.open] = [0, []];
    try {
      return this.read(type, 0);
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      for (const id of this.definitions.keys()) if (!known.has(id)) this.definitions.delete(id);
      return { kind: "inexpressible", why: error.message };
    }
  }

  private read(type: ts.Type, depth: number): Shape {
    if (++this.parts > MOST_PARTS) throw new TooLarge(`its type has more than ${MOST_PARTS} parts`);
    if (depth > DEEPEST) throw new TooLarge(`its type is more than ${DEEPEST} levels deep`);
    const { ts, checker } = this.lens;
    const isCompound =
      type.flags & (ts.TypeFlags.Object | ts.TypeFlags.UnionOrIntersection) && !(type.flags & ts.TypeFlags.Boolean);
    if (!isCompound) return this.readSimple(type);
    const schema = this.schemaFor(type);
    const named =
      (type.flags & ts.TypeFlags.EnumLike ? undefined : namedTypeOf(this.lens, type)) ??
      (schema && { name: schema.name, type: [] });
    if (!named) {
      if (this.open.includes(type))
        return { kind: "inexpressible", why: `${quote(checker, type)} contains itself, and has no name to do so by` };
      this.open.push(type);
      const shape = this.readCompound(type, depth);
      this.open.pop();
      return shape;
    }
    const id = JSON.stringify([named.type, schema]);
    if (!this.definitions.has(id)) {
      const definition: Definition = { ...named, schema, shape: { kind: "unknown" } };
      this.definitions.set(id, definition);
      const outer = this.open;
      this.open = [];
      definition.shape = this.readCompound(type, depth);
      this.open = outer;
    }
    return { kind: "named", id };
  }

  private readSimple(type: ts.Type): Shape {
    const { ts, checker } = this.lens;
    const { TypeFlags } = ts;
    if (isTop(type)) return { kind: "unknown" };
    if (type.flags & TypeFlags.EnumLike) return this.readEnum([type]);
    if (type.isStringLiteral() || type.isNumberLiteral()) return { kind: "literal", value: type.value };
    if (type.flags & TypeFlags.BooleanLiteral) return { kind: "literal", value: checker.typeToString(type) === "true" };
    const kinds = [
      [TypeFlags.String, "string"],
      [TypeFlags.Number, "number"],
      [TypeFlags.Boolean, "boolean"],
      [TypeFlags.BigIntLike, "bigint"],
      [TypeFlags.Null, "null"],
      [TypeFlags.Undefined, "undefined"],
      [TypeFlags.Void, "unknown"],
      [TypeFlags.Never, "never"],
      [TypeFlags.NonPrimitive, "any-object"],
    ] as const;
    const kind = kinds.find(([flag]) => type.flags & flag)?.[1];
    if (kind) return { kind };
    const isPattern = type.flags & (TypeFlags.TemplateLiteral | TypeFlags.StringMapping);
    const why = isPattern
      ? "is a pattern for text"
      : type.flags & TypeFlags.Instantiable
        ? CHOSEN
        : "is no kind of data";
    return { kind: "inexpressible", why: `${quote(checker, type)} ${why}` };
  }

  private readCompound(type: ts.Type, depth: number): Shape {
    const { ts, checker } = this.lens;
    const inner = (part: ts.Type): Shape => this.read(part, depth + 1);
    const refuse = (why: string): Shape => ({ kind: "inexpressible", why: `${quote(checker, type)} ${why}` });
    if (type.isUnion()) return this.readUnion(type, depth);
    if (checker.isArrayType(type)) return { kind: "array", element: inner(typeArgumentsOf(checker, type)[0]!) };
    if (checker.isTupleType(type)) {
      const { elementFlags, minLength, fixedLength } = (type as ts.TupleTypeReference).target;
      if (elementFlags.length > fixedLength + 1) return refuse("has elements after its rest");
      const [elements, rest] = [typeArgumentsOf(checker, type).map(inner), elementFlags.length > fixedLength];
      return {
        kind: "tuple",
        elements: elements.slice(0, fixedLength),
        required: minLength,
        rest: rest ? elements.at(-1) : undefined,
      };
    }
    if (operandsOf(type).some(({ flags }) => flags & ts.TypeFlags.Instantiable)) return refuse(CHOSEN);
    if (operandsOf(type).some(({ flags }) => !(flags & (ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive)))) {
      // `"a" | (string & {})` only keeps the literal in an editor's list.
      const primitive = operandsOf(type).find(({ flags }) => !(flags & ts.TypeFlags.Object))!;
      const isPlain = operandsOf(type).every((each) => each === primitive || each.getProperties().length === 0);
      return isPlain ? inner(primitive) : refuse("has a brand, which stands for a check of its own");
    }
    if (isCallable(type)) return { kind: "instance", type: "function", isFunction: true };
    const properties = type.getProperties();
    const symbol = type.getSymbol();
    const isBuiltIn =
      symbol?.valueDeclaration &&
      this.lens.authorOf(symbol.valueDeclaration) === "standard-library" &&
      symbol.flags & ts.SymbolFlags.Variable;
    if (isBuiltIn && symbol.name === "Object") return { kind: "any-value" };
    if (checker.isArrayLikeType(type)) return refuse("is an array with members of its own");
    const isMethod = ({ flags }: ts.Symbol): boolean =>
      (flags & (ts.SymbolFlags.Method | ts.SymbolFlags.GetAccessor)) !== 0;
    if (
      isBuiltIn ||
      (symbol && symbol.flags & ts.SymbolFlags.Class && properties.some(isMethod)) ||
      /^Readonly(Map|Set)$/.test(symbol?.name ?? "")
    )
      return {
        kind: "instance",
        type: symbol!.name,
        global: isBuiltIn && typeArgumentsOf(checker, type).length === 0 ? symbol.name : undefined,
      };
    const isHidden = ({ escapedName, valueDeclaration }: ts.Symbol): boolean =>
      /^__[@#]/.test(String(escapedName)) ||
      (!!valueDeclaration &&
        (ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0);
    if (properties.some(isHidden)) return refuse("has a member that is private, or named by a symbol");

    const indexes = checker.getIndexInfosOfType(type);
    if (
      indexes.some(
        ({ keyType }) => !(keyType.flags & (ts.TypeFlags.String | ts.TypeFlags.Number | ts.TypeFlags.ESSymbol)),
      )
    )
      return refuse("has a pattern for its keys");
    const values = type.getStringIndexType() ?? type.getNumberIndexType();
    if (properties.length === 0 && !values) return { kind: "any-value" };
    const members = properties.map((property): Member => {
      const isOptional = (property.flags & ts.SymbolFlags.Optional) !== 0;
      const why = this.doubtOf(property);
      const shape: Shape = why ? { kind: "inexpressible", why } : inner(checker.getTypeOfSymbol(property));
      return {
        name: property.name,
        isOptional,
        shape: isOptional && this.isExactlyOptional(property) ? withoutUndefined(shape) : shape,
      };
    });
    return { kind: "object", members, rest: values && inner(values) };
  }

  /** Under `exactOptionalPropertyTypes`, `name?: string` may be missing and may not be `undefined`. */
  private isExactlyOptional(property: ts.Symbol): boolean {
    const { checker, program } = this.lens;
    const isOn = program.getCompilerOptions().exactOptionalPropertyTypes === true;
    return isOn && !membersOf(checker.getTypeOfSymbol(property)).includes(checker.getUndefinedType());
  }

  private readUnion(type: ts.UnionType, depth: number): Shape {
    const { ts, checker } = this.lens;
    const absent = type.types.filter(({ flags }) => flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined));
    // `State | undefined` keeps the name `State`.
    const present = absent.length > 0 && absent.length < type.types.length ? checker.getNonNullableType(type) : type;
    if (present !== type && present.isUnion())
      return unionOf([present, ...absent].map((each) => this.read(each, depth)));

    const familyOf = (member: ts.Type): ts.Type =>
      member.flags & (ts.TypeFlags.EnumLike | ts.TypeFlags.BooleanLiteral)
        ? checker.getBaseTypeOfLiteralType(member)
        : member;
    const shapes = [...groupBy(type.types, familyOf)].map(([family, members]) => {
      if (family.flags & ts.TypeFlags.EnumLike) return this.readEnum(members);
      return this.read(members.length > 1 ? family : members[0]!, depth + 1);
    });
    return unionOf(shapes);
  }

  /** A number fits a numeric enum as it is, so only a string enum needs its name. */
  private readEnum(members: ts.Type[]): Shape {
    const { ts, checker } = this.lens;
    const whole = checker.getBaseTypeOfLiteralType(members[0]!);
    const declaration = ts.findAncestor(whole.getSymbol()?.valueDeclaration, ts.isEnumDeclaration);
    if (members.every((member) => !member.isStringLiteral())) {
      const values = members.flatMap((member) => (member.isNumberLiteral() ? member.value : []));
      const areFlags =
        declaration?.members.some(({ initializer }) => initializer && ts.isBinaryExpression(initializer)) ||
        (values.length > 2 && Math.max(...values) > 2 && values.every((value) => (value & (value - 1)) === 0));
      return areFlags || values.length < members.length
        ? { kind: "number" }
        : unionOf(values.map((value) => ({ kind: "literal", value })));
    }
    const owner = referenceTo(this.lens, declaration && checker.getSymbolAtLocation(declaration.name));
    if (!owner)
      return { kind: "inexpressible", why: `the enum ${quote(checker, whole)} is not declared at the top of a file` };
    if (!members.every((member) => member.isStringLiteral()))
      return unionOf(members.map((member) => this.readEnum([member])));
    const nameOf = (value: string): string =>
      (declaration!.members.find((each) => checker.getConstantValue(each) === value)?.name as ts.Identifier).text;
    const isObject =
      !(ts.getCombinedModifierFlags(declaration!) & (ts.ModifierFlags.Const | ts.ModifierFlags.Ambient)) &&
      !declaration!.getSourceFile().isDeclarationFile;
    return {
      kind: "enum",
      owner,
      members: members.map(({ value }) => [nameOf(value), value]),
      isWhole: members.length === membersOf(whole).length,
      isObject,
    };
  }
}

function withoutUndefined(shape: Shape): Shape {
  if (shape.kind === "undefined") return { kind: "never" };
  return shape.kind === "union" ? unionOf(shape.members.filter(({ kind }) => kind !== "undefined")) : shape;
}
