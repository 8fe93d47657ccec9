import { ArgumentParser } from "argparse";
import Cookies from "js-cookie";
import mri from "mri";
import fetch from "node-fetch";
import request from "request";
import sade from "sade";
import wretch from "wretch";

interface Login { name: string }
declare const text: string, login: Login;

new ArgumentParser().parse_args().port.toFixed(); // read
new ArgumentParser().parse_known_args()[0].port.toFixed(); // read
mri([]).port.toFixed(); // read
sade("tool").command("serve").action((options) => options.port.toFixed()); // read
(await (await fetch(text)).json()).name.trim(); // read
request(text, { json: true }, (_error, _response, body) => body.name.trim()); // read
request(text, (_error, response) => response.body.name.trim()); // read
await wretch(text).get().json((body) => body.name.trim()); // read
wretch(text).get().notFound((error) => error.json.reason.trim()); // read

new ArgumentParser().add_argument("--name", { default: login, type: (value: string) => value.trim() });
mri<Login>([], { default: login }).name.trim();
sade("tool").command("serve <dir>").action((dir: string, options: Login) => dir + options.name);
await fetch(text, { method: "POST", body: JSON.stringify(login) });
request.post(text, { json: true, body: login, form: login }, (error: Error | null) => error?.message);
(await wretch(text).post(login).json<Login>()).name.trim();
Cookies.withAttributes({ secure: true }).set("name", login.name, { expires: 1 });
