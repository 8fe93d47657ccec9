// Holds a value's uses against a shape, or makes a shape of them. When in doubt, a check accepts more.
import type { ts } from "ts-morph";
import type { ShapeReader } from "../shapes/reader.js";
import { admits, alternativesOf, unionOf, type Definitions, type Member, type Shape } from "../shapes/shape.js";
import type { Kind, Usage } from "./usage.js";

const ALL_KINDS = 4;

export function shapeFromUses(usage: Usage, reader: ShapeReader, checker: ts.TypeChecker, path = ""): Shape {
  const refuse = (why: string): Shape => ({
    kind: "inexpressible",
    why: path ? why.replace(/^its?\b/, (word) => `'${path}'${word === "its" ? "'s" : ""}`) : why,
  });
  const inner = (part: Usage | undefined, step: string): Shape =>
    part ? shapeFromUses(part, reader, checker, (path + step).replace(/^\./, "")) : { kind: "unknown" };
  const ofKind = (kind: Kind): Shape => {
    if (kind === "list")
      return { kind: "array", element: inner(usage.element && Object.assign(usage.element, { isRelied: true }), "[]") };
    if (kind !== "object") return { kind };
    const members = [...usage.members].map(([name, part]): Member => {
      const shape = inner(part, `.${name}`);
      return { name, shape, isOptional: admits(shape, "undefined", reader.definitions) };
    });
    // `error?.message ?? error` works on a string too, and an object that is only written to is no data.
    const saysLittle = members.every(({ shape }) => shape.kind === "unknown") && members.length > 0;
    if (saysLittle && (usage.isPassedOn || [...usage.members.values()].every(({ isWritten }) => isWritten)))
      return { kind: "unknown" };
    return members.length > 0 ? { kind: "object", members } : { kind: "any-object" };
  };

  const { types, kinds } = usage;
  if (usage.isProbed || (types.length === 0 && !kinds && !usage.obstacle)) return { kind: "unknown" };
  const type = types.find((one) => types.every((other) => checker.isTypeAssignableTo(one, other)));
  if (!type && usage.obstacle) return refuse(usage.obstacle);
  if (!type && (types.length > 0 || kinds!.length === 0))
    return refuse("it is used as one type here and as another there");
  const shape: Shape = type
    ? reader.shapeOf(type)
    : kinds!.length === ALL_KINDS
      ? { kind: "any-value" }
      : unionOf(kinds!.map(ofKind));
  if (type) noteFilledIn(usage, shape, reader);
  const handled = type && handledBeyond(usage, shape, reader.definitions, path, true);
  if (handled) return { kind: "inexpressible", why: handled };
  const absent = [...usage.absent, ...(usage.isRelied ? [] : (["undefined"] as const))];
  return unionOf([shape, ...absent.map((kind) => ({ kind }))]);
}

/** What the code is prepared for and a shape refuses, as the end of a sentence. */
export function handledBeyond(
  usage: Usage,
  shape: Shape,
  definitions: Definitions,
  path = "",
  onlyInParts = false,
): string | undefined {
  const alternatives = alternativesOf(shape, definitions);
  if (alternatives.some(({ kind }) => kind === "unknown")) return undefined;
  const subject = path === "[]" ? "an element" : path ? `'${path}'` : "the value";
  // `if (flags.dark)` is the normal use of a boolean, and no sign that it may be missing.
  const mayBeAbsent = alternatives.some(
    (each) =>
      ["null", "undefined", "boolean"].includes(each.kind) ||
      (each.kind === "literal" && typeof each.value === "boolean"),
  );
  if (!onlyInParts && usage.absent.size > 0 && !mayBeAbsent)
    return `the code is prepared for ${subject} to be missing, and its type is not`;
  if (
    alternatives.some((each) => each.kind === "tuple" && each.elements.length === 1 && !each.rest && usage.isIterated)
  )
    return `the code loops over ${subject}, and its type is a tuple of one element, not a list`;
  if (!onlyInParts && usage.isProbed && alternatives.length === 1)
    return `the code tests what ${subject} is, and its type allows only one answer`;

  const objects = alternatives.filter((each) => each.kind === "object");
  if (usage.hasDefaults && objects.some(({ members }) => members.some(({ isOptional }) => !isOptional)))
    return `the code has defaults for the members of ${subject}, and its type requires them`;
  const elements = alternatives.flatMap((each) =>
    each.kind === "array" ? each.element : each.kind === "tuple" ? each.elements : [],
  );
  // An index may find nothing, whatever the elements are.
  const inElements =
    usage.element &&
    elements.length > 0 &&
    handledBeyond(usage.element, unionOf(elements), definitions, `${path}[]`, true);
  const inMembers = [...usage.members].flatMap(([name, part]) => {
    const members = objects.map((object) => object.members.find((member) => member.name === name));
    const shapes = members.flatMap((member): Shape[] =>
      member ? [member.shape, ...(member.isOptional ? [{ kind: "undefined" as const }] : [])] : [{ kind: "unknown" }],
    );
    return (
      (shapes.length > 0 && handledBeyond(part, unionOf(shapes), definitions, path ? `${path}.${name}` : name)) || []
    );
  });
  return inElements || inMembers[0];
}

/** Code that fills in a required member as a value arrives shows that the source leaves it out, wherever the type is used. */
export function noteFilledIn(usage: Usage, shape: Shape, { definitions }: ShapeReader): void {
  for (const named of [shape, ...(shape.kind === "union" ? shape.members : [])].filter(
    (each) => each.kind === "named",
  )) {
    const definition = definitions.get(named.id)!;
    const members = definition.shape.kind === "object" ? definition.shape.members : [];
    definition.filledIn ??= members.find(
      ({ name, isOptional }) => !isOptional && usage.members.get(name)?.isWritten,
    )?.name;
  }
}
