// What a value must look like, as plain data.

/** A declaration that generated code may have to import. */
export interface Reference {
  name: string;
  /** Absent for a global. */
  file?: string;
  /** What to import it from, where it is installed. */
  package?: string;
  isExported: boolean;
}

/** A type as it is written, with its names apart: `[Page, "<", User, ">"]`. */
export type TypeText = (string | Reference)[];

export interface Member {
  name: string;
  shape: Shape;
  isOptional: boolean;
}

export type Shape =
  | { kind: "unknown" | "never" | "string" | "number" | "bigint" | "boolean" | "null" | "undefined" }
  /** `object`, and `{}`, which is everything but `null` and `undefined`. */
  | { kind: "any-object" | "any-value" }
  | { kind: "literal"; value: string | number | boolean }
  /** Some members of a string enum. */
  | { kind: "enum"; owner: Reference; members: [name: string, value: string][]; isWhole: boolean; isObject: boolean }
  | { kind: "array"; element: Shape }
  | { kind: "tuple"; elements: Shape[]; required: number; rest?: Shape }
  | { kind: "object"; members: Member[]; rest?: Shape }
  | { kind: "union"; members: Shape[] }
  /** What only a constructor or a function expression makes. `global` is set where that is built in, such as `Date`. */
  | { kind: "instance"; type: string; global?: string; isFunction?: boolean }
  /** The key of a definition. */
  | { kind: "named"; id: string }
  /** `why` ends the sentence "It cannot be checked, because". */
  | { kind: "inexpressible"; why: string };

/** A type with a name of its own, which gets one schema. */
export interface Definition {
  /** For the name of its schema, such as `PageOfUser`. */
  name: string;
  type: TypeText;
  shape: Shape;
  /** A schema that the project has for it already. */
  schema?: Reference;
  /** A required member that the code sets itself when such a value arrives. */
  filledIn?: string;
}

export type Definitions = ReadonlyMap<string, Definition>;

export function unionOf(shapes: Shape[]): Shape {
  const members = shapes.flatMap((shape) => (shape.kind === "union" ? shape.members : shape));
  const distinct = [...new Map(members.map((member) => [JSON.stringify(member), member])).values()];
  return (
    distinct.find(({ kind }) => kind === "unknown") ??
    (distinct.length === 1 ? distinct[0]! : { kind: "union", members: distinct })
  );
}

/** What a value of a shape can be, with names and unions opened. */
export function alternativesOf(shape: Shape, definitions: Definitions): Shape[] {
  if (shape.kind === "named") return alternativesOf(definitions.get(shape.id)!.shape, definitions);
  return shape.kind === "union" ? shape.members.flatMap((member) => alternativesOf(member, definitions)) : [shape];
}

export function admits(shape: Shape, kind: "null" | "undefined", definitions: Definitions): boolean {
  return alternativesOf(shape, definitions).some((each) => each.kind === kind || each.kind === "unknown");
}

export interface Part {
  /** Such as `lines[].added`. Empty for the value itself. */
  path: string;
  /** The members of its type's union, or that type alone. */
  alternatives: Shape[];
  isOptional: boolean;
}

/** A shape and every part of it, the shallowest first. */
export function partsOf(shape: Shape, definitions: Definitions): Part[] {
  const seen = new Set<Shape>();
  const parts: Part[] = [{ path: "", alternatives: alternativesOf(shape, definitions), isOptional: false }];
  for (const { path, alternatives } of parts) {
    const add = (step: string, inner: Shape | undefined, isOptional = false): unknown =>
      inner &&
      parts.push({
        path: (path + step).replace(/^\./, ""),
        alternatives: alternativesOf(inner, definitions),
        isOptional,
      });
    for (const each of alternatives.filter((one) => !seen.has(one) && seen.add(one))) {
      if (each.kind === "array") add("[]", each.element);
      if (each.kind === "tuple") each.elements.forEach((element, index) => add(`[${index}]`, element));
      if (each.kind === "object")
        for (const member of each.members) add(`.${member.name}`, member.shape, member.isOptional);
      if ("rest" in each) add("[…]", each.rest);
    }
  }
  return parts;
}

/** Whether a value that was parsed from JSON has a shape. */
export function fits(value: unknown, shape: Shape, definitions: Definitions): boolean {
  return alternativesOf(shape, definitions).some((each) => {
    const isObject = typeof value === "object" && value !== null;
    const partFits = (part: unknown, inner: Shape | undefined): boolean => !inner || fits(part, inner, definitions);
    switch (each.kind) {
      case "unknown":
        return true;
      case "any-object":
        return isObject;
      case "any-value":
        return value !== null;
      case "null":
        return value === null;
      case "literal":
        return value === each.value;
      case "enum":
        return each.members.some(([, member]) => member === value);
      case "array":
        return Array.isArray(value) && value.every((element) => partFits(element, each.element));
      case "tuple":
        return (
          Array.isArray(value) &&
          value.length >= each.required &&
          value.every((element, index) => partFits(element, each.elements[index] ?? each.rest ?? { kind: "never" }))
        );
      case "object": {
        const given = new Map(isObject ? Object.entries(value) : []);
        const memberFits = ({ name, shape, isOptional }: Member): boolean =>
          (isOptional && !given.has(name)) || partFits(given.get(name), shape);
        return (
          isObject &&
          !Array.isArray(value) &&
          each.members.every(memberFits) &&
          [...given.values()].every((part) => partFits(part, each.rest))
        );
      }
      default:
        return typeof value === each.kind;
    }
  });
}
