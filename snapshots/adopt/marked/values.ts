// Each line that ends with the name of a declaration gets an error from it.
import { get, isTyped, parse, Registry, rows, send, settings, useData, type Reply, type Stream, type Typed } from "library";
import { fetcher, load } from "./sources";

export const port: number = (parse("{}") as any /* soundly-typed: unchecked */).port; // parse
export const name = (): string => settings["name"] as any /* soundly-typed: unchecked */; // settings.[]
export const sum = (parse("1") as any /* soundly-typed: unchecked */) * 2; // parse
export const copy = { ...(parse("{}") as any /* soundly-typed: unchecked */) }; // parse
export const titles = (rows() as any[] /* soundly-typed: unchecked */).map((row) => row.title); // rows
export const pair = Math.max(parse("1") as any /* soundly-typed: unchecked */, parse("2") as any /* soundly-typed: unchecked */); // parse
export const nested: { inner: { id: number } } = { inner: { id: parse("1") as any /* soundly-typed: unchecked */ } }; // parse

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
  const { body } = (await send("/")) as any /* soundly-typed: unchecked */;
  const { body: other, status } = (await send("/")) as { body: any; status: number } /* soundly-typed: unchecked */;
  body.token.trim(); // Reply.body
  return other.id + status; // Reply.body
}

export async function readTwice(given: Reply & { body: any } /* soundly-typed: unchecked */) {
  const reply = (await send("/")) as Reply & { body: any } /* soundly-typed: unchecked */;
  reply.body.first.trim(); // Reply.body
  reply.body.last.trim(); // Reply.body
  given.body.first.trim(); // Reply.body
  given.body.last.trim(); // Reply.body
  return reply.status;
}

export async function defaults(typed: Typed<any /* soundly-typed: unchecked */>) {
  const { data } = await get<any /* soundly-typed: unchecked */>("/");
  data.id.toFixed(); // get
  return typed.data.id; // Typed
}

export function narrowed(value: unknown) {
  return isTyped(value) ? (value.data as any /* soundly-typed: unchecked */).id : 0; // isTyped
}

export const chained = (reply: Reply) => (reply.next as any /* soundly-typed: unchecked */)?.body.id; // Reply.body

export function shorthand(reply: Reply): { id: number } {
  const id = reply.body as any /* soundly-typed: unchecked */;
  return { id }; // Reply.body
}

export function assignedLater() {
  let value;
  value = parse("{}") as any /* soundly-typed: unchecked */;
  return value.id; // parse
}

export async function lines(stream: Stream) {
  for await (const chunk of stream as AsyncIterable<any> /* soundly-typed: unchecked */) chunk.trim(); // Stream.[Symbol.asyncIterator]
}

export class Store {
  private readonly known = new Registry() as Map<any, any> /* soundly-typed: unchecked */;
  count = (): number => this.known.get("count"); // Registry.new()
}
