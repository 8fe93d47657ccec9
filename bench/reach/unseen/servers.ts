import Queue from "bee-queue";
import cookieSession from "cookie-session";
import express from "express";
import formidable from "formidable";
import type { IncomingMessage } from "node:http";
import PgBoss from "pg-boss";
import polka from "polka";
import sockjs from "sockjs";

interface Mail { to: string }
declare const mail: Mail, incoming: IncomingMessage, boss: PgBoss, session: CookieSessionInterfaces.CookieSessionRequest;

new Queue("mail").process(async (job) => job.data.to.trim()); // read
new Queue("mail").on("succeeded", (_job, result) => result.id.trim()); // read
(await new Queue("mail").getJob("1")).data.to.trim(); // read
session.session?.user.name.trim(); // read
polka().post("/", (request) => void request.body.to.trim()); // read
formidable().parse(incoming, (error) => error.httpCode.toFixed()); // read
sockjs.createServer().on("connection", (peer) => peer.on("data", (text) => JSON.parse(text).to.trim())); // read

new Queue<Mail>("mail").process(async (job) => job.data.to.trim());
await new Queue("mail").createJob(mail).retries(2).save();
export const queues: Queue[] = [new Queue<Mail>("mail")];
express().use(cookieSession({ keys: ["key"] }));
if (session.session) session.session.mail = mail;
await boss.work<Mail>("mail", async ([job]) => job.data.to.trim());
await boss.send("mail", mail);
polka().use((_request, _response, next) => next()).get("/", (_request, response) => void response.end());
(await formidable().parse(incoming))[0].name?.[0].trim();
