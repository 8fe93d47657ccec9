import { expect, test } from "vitest";
import { planPackages } from "../support/engine.js";

const BOX = "export interface Box<T extends { id: unknown }> { item: T }\n";
/** A type literal as a compiler would emit it, with this many generic types spelt out. */
const emitted = (count: number, more = "") =>
  `{ ${Array.from({ length: count }, (_, index) => `f${index}: Box<{ id: ${index} }>;`).join(" ")} data: any; ${more} }`;
const reasonsOf = ({ kept }) => kept.map(({ name, reason }) => `${name} ${reason}`);

test("a statement over the budget is kept, and one at the budget is edited", async () => {
  const huge = `export declare const huge: ${emitted(101, "send(x: string): void")};\n`;
  const { text } = await planPackages({ text: `${BOX}${huge}export declare const large: ${emitted(100)};` });
  expect(text.text).toContain(huge);
  expect(text.closed.map(({ name }) => name)).toEqual(["large.data"]);
  expect(text.kept).toEqual([
    { transform: "methods", name: "huge", line: 2, reason: "too-complex" },
    { transform: "any", name: "huge", line: 2, reason: "too-complex" },
  ]);
});

test("each member of a named type has a budget of its own", async () => {
  const members = `small: any; huge: ${emitted(101)}; first: ${emitted(60)}; second: ${emitted(60)}`;
  const { text } = await planPackages({
    text: `${BOX}export interface A { ${members} }\nexport type B = { ${members} }`,
  });
  expect(reasonsOf(text)).toEqual(["A.huge.data too-complex", "B.huge.data too-complex"]);
  expect(text.closed).toHaveLength(6);
});

test.each([undefined, false] as const)("it has no veto, with native checker %s", async (nativeChecker) => {
  const user = (count: number) =>
    `${BOX}import type { Reply } from "../base/index";
    export declare const use: ${emitted(count, 'rows: Reply["body"]["rows"]')};`;
  const base = "export interface Reply { body: any }";
  expect((await planPackages({ base, user: user(100) }, { nativeChecker })).base.text).toContain("body: any");
  expect((await planPackages({ base, user: user(101) }, { nativeChecker })).base.text).toContain("body: unknown");
});

test("a type that inherits from it is kept, since an edit could not be verified against that base", async () => {
  const { text } = await planPackages({
    text: `${BOX}declare const Base: new () => ${emitted(101, "id: { text: string }")};
    export declare class Heir extends Base { id: { text: any } }
    export declare class Grandchild extends Heir { id: { text: any } }
    export interface Holder { heir: Heir; data: any }`,
  });
  expect(reasonsOf(text)).toEqual(["Base too-complex", "Heir.id.text too-complex", "Grandchild.id.text too-complex"]);
  expect(text.closed.map(({ name }) => name)).toEqual(["Holder.data"]);
});
