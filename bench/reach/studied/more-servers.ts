import { Agenda } from "agenda";
import Bull from "bull";
import cookieParser from "cookie-parser";
import mqtt from "mqtt";
import multer from "multer";
import { connect, JSONCodec } from "nats";
import restify from "restify";

interface Mail { to: string }
declare const mail: Mail, agenda: Agenda, server: restify.Server;

new Bull("mail").process((job) => job.data.to.trim()); // read
new Bull("mail").on("completed", (_job, result) => result.id.trim()); // read
(await new Bull("mail").getJob(1))?.data.to.trim(); // read
export const send = (job: Bull.Job) => job.data.to.trim(); // read
(await (await new Bull("mail").add(mail)).finished()).id.trim(); // read
server.post("/", (request) => request.body.to.trim()); // read
server.get("/", (request) => request.params.id.trim()); // read
server.get("/", (request) => request.query.page.trim()); // read
server.on("after", (request) => request.url.trim()); // read
multer({ fileFilter: (request) => request.body.kind.trim() }); // read
mqtt.connect("").on("message", (_topic, payload) => JSON.parse(payload.toString()).to.trim()); // read

new Bull<Mail>("mail").process(async (job) => job.data.to.trim());
export const queues: Bull.Queue[] = [new Bull<Mail>("mail")];
await new Bull("mail").add(mail, { attempts: 2 });
new Bull("mail").on("failed", (job, error) => console.log(job.id, error.message));
agenda.define<Mail>("mail", async (job) => void job.attrs.data.to.trim());
await agenda.every("1 hour", "mail", mail);
server.use(restify.plugins.bodyParser()).get("/", (_request, response, next) => next(void response.send(mail)));
cookieParser.JSONCookies({ mail: "j:{}" });
multer({ storage: multer.diskStorage({ filename: (_request, file, done) => done(null, file.originalname) }) });
mqtt.connect("").subscribe("mail", (error, granted) => console.log(error?.message, granted?.length));
(await connect()).publish("mail", JSONCodec<Mail>().encode(mail));
