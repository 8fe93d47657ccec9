// Each line that ends with the name of a declaration gets an error from it.
import { get, isTyped, parse, Registry, rows, send, settings, useData, type Reply, type Stream, type Typed } from "library";
import type { Unchecked } from "soundly-typed/types";
import { fetcher, load } from "./sources";

export const port: number = (parse("{}") as Unchecked).port; // parse
export const name = (): string => settings["name"] as Unchecked; // settings.[]
export const sum = (parse("1") as Unchecked) * 2; // parse
export const copy = { ...(parse("{}") as Unchecked) }; // parse
export const titles = (rows() as Unchecked[]).map((row) => row.title); // rows
export const pair = Math.max(parse("1") as Unchecked<number>, parse("2") as Unchecked<number>); // parse
export const nested: { inner: { id: number } } = { inner: { id: parse("1") as Unchecked } }; // parse

export function usesOfOneValue() {
  const user = load();
  user.name.trim(); // parse
  return user.age + 1; // parse
}

export function fromAnotherFile() {
  const { data } = useData("books", fetcher);
  return data.length; // Reply.json
}

export async function destructured() {
  const { body } = (await send("/")) as { body: Unchecked };
  const { body: other, status } = (await send("/")) as { body: Unchecked; status: number };
  body.token.trim(); // Reply.body
  return other.id + status; // Reply.body
}

export async function readTwice(given: Reply & { body: Unchecked }) {
  const reply = (await send("/")) as Reply & { body: Unchecked };
  reply.body.first.trim(); // Reply.body
  reply.body.last.trim(); // Reply.body
  given.body.first.trim(); // Reply.body
  given.body.last.trim(); // Reply.body
  return reply.status;
}

export async function defaults(typed: Typed<Unchecked>) {
  const { data } = await get<Unchecked>("/");
  data.id.toFixed(); // get
  return typed.data.id; // Typed
}

export function narrowed(value: unknown) {
  return isTyped(value) ? (value.data as Unchecked).id : 0; // isTyped
}

export const chained = (reply: Reply) => (reply.next as { body: Unchecked } | undefined)?.body.id; // Reply.body

export const chainedTwice = (reply: Reply) => (reply.next?.next as { body: Unchecked } | undefined)?.body.id; // Reply.body
export const chainedCall = (source?: { load: typeof parse }) => (source as { load: (text: string) => Unchecked } | undefined)?.load("").id; // parse
export const chainedToEnd = (reply: Reply) => (reply.next?.body as Unchecked)?.id; // Reply.body

export function shorthand(reply: Reply): { id: number } {
  const id = reply.body as Unchecked;
  return { id }; // Reply.body
}

export function assignedLater() {
  let value;
  value = parse("{}") as Unchecked;
  return value.id; // parse
}

export async function lines(stream: Stream) {
  for await (const chunk of stream as AsyncIterable<Unchecked>) chunk.trim(); // Stream.[Symbol.asyncIterator]
}

export class Store {
  private readonly known = new Registry() as Map<Unchecked, Unchecked>;
  count = (): number => this.known.get("count"); // Registry.new()
}

export const discarded = (reply: Reply): Promise<void> => reply.json() as Promise<Unchecked>; // Reply.json

export function editedCopy(own: { name: string; tags: string[] }) {
  const copy = parse(JSON.stringify(own)) as Unchecked;
  copy.name = own.name.trim(); // parse
  return copy.tags; // parse
}
