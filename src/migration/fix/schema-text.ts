// From a shape to the text of its schema. It knows no compiler and no file.
import {
  admits,
  unionOf,
  type Definitions,
  type Member,
  type Reference,
  type Shape,
} from "../../places/shapes/shape.js";
import type { Forms, Helper } from "./libraries/library.js";

/** What the text depends on, besides the shape. */
export interface Setting {
  forms: Forms;
  definitions: Definitions;
  /** Whether `exactOptionalPropertyTypes` is on. */
  isExact: boolean;
  quote: (text: string) => string;
  helper: (name: Helper) => string;
  /** The text that stands for a named type's schema. Absent if that has to be written out here. */
  named: (id: string) => string | undefined;
  typeName: (reference: Reference) => string;
  /** Absent where importing it could start a cycle, or bring other code with it. */
  valueName: (reference: Reference) => string | undefined;
}

/** Thrown with why a schema cannot be written, and what to do. */
export class Unwritable extends Error {}

const WIDEST = 60;

export function schemaText(root: Shape, setting: Setting): string {
  const { forms, definitions, quote } = setting;
  const inlining = new Set<string>();
  const custom = (type: string, test: string): string => forms.call(`custom<${type}>`, `(value) => ${test}`);
  const literal = (value: string | number | boolean): string =>
    typeof value === "string" ? quote(value) : String(value);

  const text = (shape: Shape): string => {
    switch (shape.kind) {
      case "named":
        return setting.named(shape.id) ?? inlined(shape.id);
      case "literal":
        return forms.call("literal", literal(shape.value));
      case "any-object":
        return custom("object", `typeof value === ${quote("object")} && value !== null`);
      case "any-value":
        return custom("NonNullable<unknown>", "value !== null && value !== undefined");
      case "array":
        return forms.call("array", text(shape.element));
      case "tuple": {
        // Zod 3 has no optional elements, so each length is a tuple of its own.
        const lengths = Array.from(
          { length: shape.elements.length - shape.required + 1 },
          (_, extra) => shape.required + extra,
        );
        const tuples = lengths.map((length) =>
          forms.tuple(
            listed("[]", shape.elements.slice(0, length).map(text)),
            length === shape.elements.length && shape.rest ? text(shape.rest) : undefined,
          ),
        );
        return either(tuples);
      }
      case "object":
        return object(shape.members, shape.rest);
      case "union":
        return union(shape.members);
      case "enum":
        return enumeration(shape);
      case "instance":
        return forms.instance(shape.global!);
      case "inexpressible":
        throw new Unwritable(`It cannot be checked, because ${shape.why}.`);
      default:
        return forms.call(shape.kind);
    }
  };

  const inlined = (id: string): string => {
    const { name, shape } = definitions.get(id)!;
    if (inlining.has(id))
      throw new Unwritable(`'${name}' contains itself, so its schema must name it. Export it, and run \`fix\` again.`);
    inlining.add(id);
    const written = text(shape);
    inlining.delete(id);
    return written;
  };

  const either = (schemas: string[]): string =>
    schemas.length === 1 ? schemas[0]! : forms.call("union", listed("[]", schemas));

  const enumeration = ({ owner, members, isWhole, isObject }: Extract<Shape, { kind: "enum" }>): string => {
    const value = isObject ? setting.valueName(owner) : undefined;
    const memberOf = (holder: string, name: string): string =>
      isPlainName(name) ? `${holder}.${name}` : `${holder}[${quote(name)}]`;
    if (value)
      return isWhole
        ? forms.enum(value)
        : either(members.map(([name]) => forms.call("literal", memberOf(value, name))));
    const type = setting.typeName(owner);
    const types = isWhole
      ? type
      : members.map(([name]) => memberOf(isPlainName(name) ? type : `(typeof ${type})`, name)).join(" | ");
    return custom(types, members.map(([, each]) => `value === ${quote(each)}`).join(" || "));
  };

  const union = (all: Shape[]): string => {
    const [isNull, isUndefined] = ["null", "undefined"].map((kind) => all.some((each) => each.kind === kind));
    const members = all.filter(({ kind }) => kind !== "null" && kind !== "undefined");
    if (members.length === 0) return either(all.map(text));
    const texts = members.flatMap((each) =>
      each.kind === "literal" && typeof each.value === "string" ? quote(each.value) : [],
    );
    const tag = members.length > 1 ? tagOf(members) : undefined;
    const schema =
      texts.length > 1 && texts.length === members.length
        ? forms.oneOf(listed("[]", texts))
        : tag === undefined
          ? either(members.map(text))
          : forms.tagged(quote(tag), listed("[]", members.map(text)));
    return isNull || isUndefined
      ? forms.widened(schema, isNull && isUndefined ? "nullish" : isNull ? "nullable" : "optional")
      : schema;
  };

  const memberText = ({ name, shape, isOptional }: Member): string => {
    const mayBeUndefined = admits(shape, "undefined", definitions);
    // Where `constructor` is missing, every object still inherits one.
    const isInherited = name in {} && (isOptional || mayBeUndefined) && shape.kind !== "unknown";
    const own = (inner: Shape): string =>
      isInherited ? either([text(inner), custom("never", `value === Reflect.get({}, ${quote(name)})`)]) : text(inner);
    if (!isOptional)
      return mayBeUndefined ? `${setting.helper("orMissing")}(${own(without(shape, "undefined"))})` : own(shape);
    if (setting.isExact && !mayBeUndefined) {
      if (forms.exactOptional) return forms.exactOptional(own(shape));
      throw new Unwritable(
        "Under exactOptionalPropertyTypes, an optional member needs Zod 4.3 or later. Upgrade it, and run `fix` again.",
      );
    }
    return isInherited || shape.kind === "unknown"
      ? forms.widened(own(shape), "optional")
      : text(unionOf([shape, { kind: "undefined" }]));
  };

  const object = (members: Member[], rest: Shape | undefined): string => {
    // Written plainly, `__proto__` would set the literal's prototype.
    const keyOf = (name: string): string =>
      name === "__proto__" ? `[${quote(name)}]` : isPlainName(name) ? name : quote(name);
    const plain =
      members.length === 0 && rest
        ? forms.call("record", forms.call("string"), text(rest))
        : forms.object(
            listed(
              "{}",
              members.map((member) => `${keyOf(member.name)}: ${memberText(member)}`),
            ),
            rest && text(rest),
          );
    const proto = forms.skipsProto && members.find(({ name }) => name === "__proto__");
    if (proto) return `${setting.helper("withProto")}(${memberText(proto)}, ${plain})`;
    const refusesArrays = members.some(
      ({ name, shape, isOptional }) =>
        !isOptional && !(name in [0]) && !/^\d+$/.test(name) && !admits(shape, "undefined", definitions),
    );
    return forms.takesArrays && !refusesArrays ? `${setting.helper("notArray")}(${plain})` : plain;
  };

  return text(root);
}

/** The member that tells the objects of a union apart, so that an error can name the part that is wrong. */
function tagOf(members: Shape[]): string | undefined {
  const objects = members
    .filter((each) => each.kind === "object")
    .filter(({ members }) => members.every(({ name }) => name !== "__proto__"));
  const tagsOf = (name: string): unknown[] =>
    objects.flatMap((object) =>
      object.members.flatMap((each) =>
        each.name === name && !each.isOptional && each.shape.kind === "literal" ? [each.shape.value] : [],
      ),
    );
  return objects[0]?.members.find(
    ({ name }) => !(name in [0]) && !/^\d+$/.test(name) && new Set(tagsOf(name)).size === members.length,
  )?.name;
}

function without(shape: Shape, kind: Shape["kind"]): Shape {
  return shape.kind === "union" ? unionOf(shape.members.filter((each) => each.kind !== kind)) : shape;
}

function isPlainName(name: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(name);
}

/** On one line if that is short, and else with an item on each. */
function listed(brackets: "[]" | "{}", items: string[]): string {
  const [open, close] = brackets;
  const [line, space] = [items.join(", "), open === "{" && items.length > 0 ? " " : ""];
  if (line.length <= WIDEST && !line.includes("\n")) return `${open}${space}${line}${space}${close}`;
  return `${open}\n${items.map((item) => `  ${item.replaceAll("\n", "\n  ")},\n`).join("")}${close}`;
}

/** A string literal that holds any text. */
export function quoted(text: string, mark: string): string {
  // A component's script would end at `</script`.
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/[\u2028\u2029]|<(?=\/script)/gi, (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return mark === '"'
    ? `"${escaped}"`
    : `'${escaped.replace(/\\.|'/g, (each) => (each === '\\"' ? '"' : each === "'" ? "\\'" : each))}'`;
}
