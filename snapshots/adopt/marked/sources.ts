import { parse, send } from "library";
import type { Unchecked } from "soundly-typed/types";

export const load = () => parse("{}") as Unchecked;
export const fetcher = (url: string) => send(url).then((reply) => reply.json() as Promise<Unchecked>);
