// Random declarations and code that uses them. Names come from small pools, so that members override and collide.
import fc from "fast-check";

const TYPE_COUNT = 5;
const PRELUDE = `export interface Wide { id: number }
export interface Narrow extends Wide { name: string }
export declare enum Mode { Off, On }
export type Loose = any;`;

const memberName = fc.constantFrom("a", "b", "c");

/** `T0` to `T4` are generic, and a type may name those below `limit`. */
function type(limit: number, extra: string[] = []) {
  const leaf = fc.constantFrom(
    "any",
    "any",
    "Wide",
    "Narrow",
    "string",
    "string | number",
    "unknown",
    "Mode",
    "Loose",
    ...extra,
  );
  const shapes = [
    leaf.map((inner) => `(${inner})[]`),
    leaf.map((inner) => `Promise<${inner}>`),
    leaf.map((inner) => `Record<string, ${inner}>`),
    fc.tuple(leaf, leaf).map(([taken, result]) => `((x: ${taken}) => ${result})`),
    fc.tuple(memberName, leaf).map(([name, taken]) => `{ ${name}(x: ${taken}): void }`),
  ];
  const reference = (index, argument) => (argument === null ? `T${index}` : `T${index}<${argument}>`);
  const named =
    limit > 0
      ? [fc.tuple(fc.nat(limit - 1), fc.option(leaf)).map(([index, argument]) => reference(index, argument))]
      : [];
  return fc.oneof(leaf, leaf, leaf, fc.oneof(...shapes), ...named, ...named);
}

function members(index: number) {
  const inner = type(index + 1, ["T", "T"]);
  const signature = fc
    .tuple(inner, fc.oneof(inner, fc.constantFrom("void", "boolean", "this")), fc.constantFrom("", "?"))
    .map(([taken, result, optional]) => `(x${optional}: ${taken}): ${result};`);
  const forms = fc.oneof(
    inner.map((held) => [`: ${held};`]),
    fc.array(signature, { minLength: 1, maxLength: 1 }),
    fc.array(signature, { minLength: 1, maxLength: 2 }),
  );
  return fc
    .uniqueArray(fc.tuple(memberName, forms), { selector: ([name]) => name, maxLength: 2 })
    .map((all) => all.flatMap(([name, parts]) => parts.map((part) => `\n  ${name}${part}`)).join(""));
}

function declaration(index: number) {
  const base =
    index > 0
      ? fc.option(fc.tuple(fc.nat(index - 1), fc.constantFrom("T", "Wide", "Narrow", "any")))
      : fc.constant(null);
  return fc
    .tuple(fc.boolean(), base, fc.constantFrom("any", "Wide"), members(index))
    .map(([isClass, heritage, fallback, body]) => {
      const clause = heritage ? ` ${isClass ? "implements" : "extends"} T${heritage[0]}<${heritage[1]}>` : "";
      return `export ${isClass ? "declare class" : "interface"} T${index}<T = ${fallback}>${clause} {${body}\n}`;
    });
}

const anyType = type(TYPE_COUNT);
const bounded = fc
  .tuple(anyType, anyType)
  .map(([bound, argument]) => `export type Bounded<B extends ${bound}> = B;\nexport type Use = Bounded<${argument}>;`);
const signature = fc
  .tuple(anyType, anyType)
  .map(([taken, result]) => `export declare function run(x: ${taken}): ${result};`);

const statement = fc.oneof(
  fc.tuple(anyType, anyType).map(([from, to]) => `(x: ${from}): ${to} => x;`),
  fc.tuple(anyType, anyType).map(([from, to]) => `(x: ${from}): ${to} => run(x);`),
  fc
    .tuple(fc.nat(TYPE_COUNT - 1), memberName, anyType)
    .map(([index, name, given]) => `(t: T${index}<Wide>, x: ${given}) => t.${name}(x);`),
  fc
    .tuple(fc.nat(TYPE_COUNT - 1), memberName, anyType)
    .map(
      ([index, name, taken]) =>
        `(t: T${index}<Wide>): T${index}<Wide>["${name}"] => (x: ${taken}): never => { throw t; };`,
    ),
);

const names = [
  "Wide",
  "Narrow",
  "Mode",
  "Loose",
  "run",
  ...Array.from({ length: TYPE_COUNT }, (_, index) => `T${index}`),
];

export const program = fc.record({
  declarations: fc
    .tuple(...Array.from({ length: TYPE_COUNT }, (_, index) => declaration(index)), bounded, signature)
    .map((parts) => `${PRELUDE}\n${parts.join("\n")}\n`),
  consumer: fc
    .array(statement, { minLength: 12, maxLength: 12 })
    .map((lines) => `import { ${names.join(", ")} } from "./index.js";\n${lines.join("\n")}\n`),
});
