// Each exported function takes the JSON of a user, and gives back its name.
import { firstValueFrom, take, map } from "rxjs";
import { decode, get, on, respond, serve, watch, type Request } from "wire";
import { z } from "zod";
import type { User } from "./model.js";
import { checked, checkedAt } from "./checked.js";
import { teamSchema, userSchema } from "./schemas.js";

interface Local {
  name: string;
}

const localSchema: z.ZodType<Local> = z.object({ name: z.string() });

const inlineResultSchema: z.ZodType<{ name: string }> = z.object({ name: z.string() });

const bareMarkResultSchema = z.object({ name: z.string() });

const userSchema2 = z.object({ name: z.string() });

const dataSchema = z.object({ name: z.string() });

const bodySchema = z.object({
  nickname: z.string().nullish(),
  id: z.unknown().optional(),
  name: z.string().nullish(),
});

const greet = (name: string) => name;
const load = <Value>(text: string) => get<Value>(text).then((reply) => reply.data); // left: chosen by whoever calls

export const asserted = (text: string) => checked(userSchema, decode(text)).name;
export const local = (text: string) => checked(localSchema, decode(text)).name;
export const inline = (text: string) => checked(inlineResultSchema, JSON.parse(text)).name;
export const nested = (text: string) => checked(teamSchema, decode(`{ "lead": ${text}, "teams": [] }`)).lead.name;
export const awaited = async (text: string) => checked(userSchema, await respond(text).json()).name;
export const promised = (text: string) => respond(text).json().then((value) => checked(userSchema, value)).then((user) => user.name);
export const held = async (text: string) => checkedAt(userSchema, await get<User>(text), "data").data.name;
export const heldLater = (text: string) => get<User>(text).then((result) => checkedAt(userSchema, result, "data")).then(({ data }) => data.name);
export const helped = async (text: string) => checked(z.array(userSchema), await load<unknown>(`[${text}]`))[0].name;
export const streamed = async (text: string) => (await firstValueFrom(watch<unknown>(text).pipe(map((value) => checked(userSchema, value)), take(1)))).name;
export const listener = (text: string) => on(text, (rawValue: unknown) => {
  const { name } = checked(userSchema, rawValue);
  return name;
});
export const typedRequest = (text: string) =>
  serve(text, (request: Request<User>) => {
    checkedAt(userSchema, request, "body");
    return request.body.name;
  });
export const typedMark = (text: string) => checked(userSchema, decode(text)).name;
export const bareMark = (text: string) => checked(bareMarkResultSchema, decode(text)).name.trim();
export const markedParameter = (text: string) => on(text, (rawUser: unknown) => {
  const user = checked(userSchema2, rawUser);
  return greet(user.name);
});

export async function markedAbove(text: string) {
  const { data: rawData } = await get(text);
  const data = checked(dataSchema, rawData);
  return greet(data.name);
}

export const newError = (text: string) =>
  serve(text, (request) => {
    const body = checked(bodySchema, request.body);
    if (body.nickname) return body.nickname.trim();
    return body.id === 0 ? "nobody" : body.name?.trim();
  });
