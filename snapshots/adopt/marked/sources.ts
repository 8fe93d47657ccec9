import { parse, send } from "library";

export const load = () => parse("{}") as any /* soundly-typed: unchecked */;
export const fetcher = (url: string) => send(url).then((reply) => reply.json() as Promise<any> /* soundly-typed: unchecked */);
