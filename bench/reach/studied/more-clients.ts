import { cac } from "cac";
import config from "config";
import Enquirer from "enquirer";
import frontMatter from "front-matter";
import { createMemoryHistory } from "history";
import ky, { HTTPError } from "ky";
import meow from "meow";
import needle from "needle";
import { FetchError, ofetch } from "ofetch";
import toml from "toml";
import { Client, gql, useQuery } from "urql";

interface Login { name: string }
declare const text: string, login: Login, fault: unknown, client: Client;

(await ofetch(text)).name.trim(); // read
(await ofetch.raw(text))._data.name.trim(); // read
if (fault instanceof FetchError) fault.data.reason.trim(); // read
ofetch.create({ onResponse: ({ response }) => response._data.name.trim() }); // read
if (fault instanceof HTTPError) (await fault.response.json()).reason.trim(); // read
(await needle("get", text)).body.name.trim(); // read
needle.get(text, (_error, _response, body) => body.name.trim()); // read
(await client.query(gql(text), {})).data.viewer.name.trim(); // read
useQuery({ query: text })[0].data.viewer.name.trim(); // read
cac().parse().options.port.toFixed(); // read
cac().command("serve").action((options) => options.port.toFixed()); // read
toml.parse(text).server.port.toFixed(); // read
config.util.toObject().server.port.toFixed(); // read

(await ofetch<Login>(text, { method: "POST", body: login, query: login })).name.trim();
if (fault instanceof FetchError) console.log(fault.status, fault.data);
(await ky.post(text, { json: login }).json<Login>()).name.trim();
if (fault instanceof HTTPError) fault.response.status.toFixed();
await needle("post", text, login, { json: true });
(await client.query<Login>(text, login)).data?.name.trim();
useQuery<Login, Login>({ query: text, variables: login })[0].data?.name.trim();
cac().command("serve <dir>").action((dir: string, options: Login) => dir + options.name);
meow({ importMeta: import.meta, flags: { name: { type: "string", default: "" } } }).flags.name.trim();
(await Enquirer.prompt<Login>({ type: "input", name: "name", message: "" })).name.trim();
frontMatter<Login>(text).attributes.name.trim();
createMemoryHistory().push("/", login);
config.get<string>("name").trim();
