// Random types, each with its text, its values, and the ways to spoil one part of a value.
import fc from "fast-check";

export interface Sample {
  value: unknown;
  /** The same value with one wrong part, and the path that an error must name. */
  spoiled: { value: unknown; path: string[] }[];
}

export interface Generated {
  text: string;
  /** The interfaces and enums that the text names. */
  declarations: string[];
  samples: fc.Arbitrary<Sample>;
}

const NAMES = [
  "id",
  "name",
  "__proto__",
  "constructor",
  "toString",
  "length",
  "0",
  "retry-after",
  'say "hi"',
  "it's",
  "a\\b",
  "two\nlines",
  "</script>",
  "${x}",
  "é",
];
let count = 0;

const leaf = (
  text: string,
  values: fc.Arbitrary<unknown>,
  wrong: unknown[],
  declarations: string[] = [],
): Generated => ({
  text,
  declarations,
  samples: values.map((value) => ({ value, spoiled: wrong.map((each) => ({ value: each, path: [] })) })),
});

const leaves = fc.oneof(
  fc.constant(leaf("string", fc.string(), [1, []])),
  fc.constant(leaf("number", fc.integer(), ["1"])),
  fc.constant(leaf("boolean", fc.boolean(), [0])),
  fc.constant(leaf("unknown", fc.constantFrom(null, 1, { a: [] }), [])),
  fc.constant(leaf("string | number", fc.constantFrom("a", 1), [true])),
  fc.constant(leaf('"open" | "it\'s" | 3', fc.constantFrom("open", "it's", 3), ["paid", 4])),
  fc.constant(null).map(() => {
    const name = `Enum${count++}`;
    return leaf(name, fc.constantFrom("a", "b c"), ["A"], [`export enum ${name} { A = "a", "B-C" = "b c" }`]);
  }),
);

/** `Object.fromEntries` makes `__proto__` an own member, as `JSON.parse` does. */
function holding(
  entries: [string, Sample][],
  build: (entries: [string, unknown][]) => unknown,
  wrong: unknown[],
): Sample {
  const plain = entries.map(([key, { value }]): [string, unknown] => [key, value]);
  const inParts = entries.flatMap(([key, { spoiled }], index) =>
    spoiled.map(({ value, path }) => ({ value: build(plain.with(index, [key, value])), path: [key, ...path] })),
  );
  return { value: build(plain), spoiled: [...inParts, ...wrong.map((value) => ({ value, path: [] }))] };
}

const indexed = (samples: Sample[]) => samples.map((sample, index): [string, Sample] => [String(index), sample]);
const toList = (entries: [string, unknown][]) => entries.map(([, value]) => value);

function objectOf(members: { name: string; type: Generated; presence: string }[]): Generated {
  const texts = members.map(
    ({ name, type, presence }) =>
      `${JSON.stringify(name)}${presence === "optional" ? "?" : ""}: ${presence === "or undefined" ? `(${type.text}) | undefined` : type.text}`,
  );
  const entries = members.map(({ name, type, presence }) => {
    const present = type.samples.map((sample): [string, Sample][] => [[name, sample]]);
    return presence === "required" ? present : fc.oneof(present, fc.constant([]));
  });
  return {
    text: `{ ${texts.join("; ")} }`,
    declarations: members.flatMap(({ type }) => type.declarations),
    samples: fc.tuple(...entries).map((all) => holding(all.flat(), Object.fromEntries, [7, []])),
  };
}

export const types: fc.Arbitrary<Generated> = fc.letrec<{ type: Generated; object: Generated }>((tie) => ({
  object: fc
    .uniqueArray(
      fc.record({
        name: fc.constantFrom(...NAMES),
        type: tie("type"),
        presence: fc.constantFrom("required", "required", "optional", "or undefined"),
      }),
      {
        minLength: 1,
        maxLength: 4,
        selector: ({ name }) => name,
      },
    )
    .map(objectOf),
  type: fc.oneof(
    { maxDepth: 3, depthIdentifier: "type" },
    leaves,
    tie("object"),
    tie("object").map((object) => {
      const name = `Named${count++}`;
      return {
        ...object,
        text: name,
        declarations: [...object.declarations, `export interface ${name} ${object.text}`],
      };
    }),
    tie("type").map((element) => ({
      ...element,
      text: `readonly (${element.text})[]`,
      samples: fc.array(element.samples, { maxLength: 2 }).map((all) => holding(indexed(all), toList, ["list"])),
    })),
    tie("type").map((value) => ({
      ...value,
      text: `Record<string, ${value.text}>`,
      samples: value.samples.map((sample) => holding([["key", sample]], Object.fromEntries, [[]])),
    })),
    tie("type").map((inner) => ({
      ...inner,
      text: `(${inner.text}) | null`,
      samples: fc.oneof(inner.samples, fc.constant({ value: null, spoiled: [] })),
    })),
    fc.tuple(tie("type"), tie("type")).map((pair) => ({
      text: `[${pair.map(({ text }) => text).join(", ")}]`,
      declarations: pair.flatMap(({ declarations }) => declarations),
      samples: fc.tuple(...pair.map(({ samples }) => samples)).map((all) => holding(indexed(all), toList, ["pair"])),
    })),
    fc.tuple(tie("type"), tie("type")).map((pair) => {
      const cases = pair.map((type, index) =>
        objectOf([
          { name: "kind", type: leaf(`"case${index}"`, fc.constant(`case${index}`), []), presence: "required" },
          { name: "content", type, presence: "required" },
        ]),
      );
      return {
        text: cases.map(({ text }) => text).join(" | "),
        declarations: cases.flatMap(({ declarations }) => declarations),
        samples: fc.oneof(...cases.map(({ samples }) => samples)),
      };
    }),
  ),
})).object;
