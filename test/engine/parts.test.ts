import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { offsetsWithDocComments, withoutDocComments } from "../../src/base/text/doc-comments.js";
import { decode } from "../../src/base/text/encoding.js";
import { splice } from "../../src/base/text/splice.js";
import { findTwins } from "../../src/engine/graph/twins.js";
import { pack, unpacker } from "../../src/engine/model/packed.js";
import { Cache } from "../../src/engine/rounds/cache.js";
import { bisect } from "../../src/engine/verify/blame/bisect.js";
import { scratch } from "../support/project.js";

describe("splice", () => {
  test("applies a patch inside a range that another one moves", () => {
    const { text } = splice("a=any; b=1;", [
      [0, 11, [7, 11], " ", [0, 6]],
      [2, 5, "unknown"],
    ]);
    expect(text).toBe("b=1; a=unknown;");
  });

  test("tells where each offset came from, and which patch wrote it", () => {
    const patch = [2, 5, "unknown"] as [number, number, string];
    const { originalOffset, patchesWithin } = splice("a=any; b", [patch]);
    expect([0, 4, 11].map(originalOffset)).toEqual([0, 2, 7]);
    expect([patchesWithin(0, 2), patchesWithin(0, 3), patchesWithin(9, 12)]).toEqual([[], [0], []]);
  });
});

test("any bytes survive decoding and encoding", () => {
  const mark = fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff]);
  const roundTrip = fc.property(mark, fc.uint8Array(), fc.string({ unit: "binary" }), (start, noise, valid) => {
    const bytes = Buffer.concat([Buffer.from(start), noise, Buffer.from(valid), noise]);
    const { text, encode } = decode(bytes);
    return encode(text).equals(bytes);
  });
  fc.assert(roundTrip, { seed: 1, numRuns: 2000 });
});

describe("removing doc comments", () => {
  test.each([
    ["a directive", "/** @ts-ignore */\ntype A = B;"],
    ["a line break between members", "interface A { a: 1 /**\n */ b: 2 }"],
    ["a string", "type A = '\\\n/** a */';"],
    ["a template", "type A = `\n/** a */`;"],
    ["a template inside a template", "type A = `${`\n/** a */`}`;"],
    ["another comment", "/* a\n/** b */ type A = 1;"],
  ])("spares %s", (_, text) => {
    expect(withoutDocComments(`/** It's gone. */${text}`)).toBe(text);
  });

  test("goes on after a template", () => {
    const template = 'type A = `$${B | "}"}\\``;\n';
    expect(withoutDocComments(`${template}/** a */`)).toBe(template);
  });

  test("keeps track of where each character was", () => {
    const text = "/** 1 */\n/** 2 */a\n  /** 3 */\nb /** 4 */ c";
    const [stripped, offsetOf] = [withoutDocComments(text), offsetsWithDocComments(text)];
    expect(stripped).toBe("\na\n  \nb /** 4 */ c");
    expect([...stripped].map((_, offset) => text[offsetOf(offset)]).join("")).toBe(stripped);
  });
});

describe("bisect", () => {
  const suspects = Array.from({ length: 200 }, (_, index) => `edit ${index}`);

  test("finds exactly the edits that a repair needs", () => {
    const findsThem = fc.property(fc.subarray(suspects, { minLength: 1, maxLength: 3 }), (needed) => {
      const found = bisect(suspects, (withdrawn) => needed.every((id) => withdrawn.includes(id)), { trials: 100 });
      expect(found.sort()).toEqual([...needed].sort());
    });
    fc.assert(findsThem, { seed: 1 });
  });

  test("blames no bystander when it runs out of trials", () => {
    expect(bisect(suspects, (withdrawn) => withdrawn.includes("edit 150"), { trials: 2 })).toEqual([]);
  });
});

test("files with the same text are no twins if their imports differ", () => {
  const index = 'export * from "./part.js";';
  const files = {
    "a/index.d.ts": index,
    "a/part.d.ts": "1",
    "b/index.d.ts": index,
    "b/part.d.ts": "1",
    "c/index.d.ts": index,
    "c/part.d.ts": "2",
  };
  expect(Object.fromEntries(findTwins(new Map(Object.entries(files))))).toEqual({
    "b/index.d.ts": "a/index.d.ts",
    "b/part.d.ts": "a/part.d.ts",
  });
});

test("the cache stays within its size by dropping what was used longest ago", () => {
  const folder = scratch().path("cache");
  const cache = new Cache([folder], { maxBytes: 2 * 4096 });
  ["read", "idle", "new"].forEach((key, age) => {
    cache.set(key, pack(key));
    fs.utimesSync(`${folder}/v1/${key}`, age + 1, age + 1);
  });
  cache.get("read");
  cache.prune();
  expect(["read", "idle", "new"].map((key) => cache.get(key)).map((entry) => entry && unpacker()(entry))).toEqual([
    "read",
    undefined,
    "new",
  ]);
});
