import Hapi from "@hapi/hapi";
import Router from "@koa/router";
import type { APIGatewayProxyEvent, Handler, SQSHandler } from "aws-lambda";
import { Job, Queue, Worker } from "bullmq";
import { EventEmitter } from "eventemitter3";
import express from "express";
import Fastify, { type FastifyPluginAsync } from "fastify";
import { Redis } from "ioredis";
import jwt from "jsonwebtoken";
import Koa from "koa";
import passport from "passport";
import { Server } from "socket.io";
import { io } from "socket.io-client";
import winston from "winston";

interface Mail { to: string }
declare const mail: Mail, event: APIGatewayProxyEvent, queued: SQSHandler, claims: jwt.JwtPayload;

express().use((request) => request.body.to.trim()); // read
express().use((request) => request.signedCookies.id.trim()); // read
new Koa().use((context) => context.session.id.trim()); // read
new Router().get("/", (context) => context.state.user.id); // read
Hapi.server().route({ method: "GET", path: "/", handler: (request) => request.pre.user.id }); // read
Fastify().register(async (_app, options) => options.table.trim()); // read
new Worker("mail", async (job) => job.data.to.trim()); // read
export const send = (job: Job) => job.data.to.trim(); // read
(await new Queue("mail").getJob("1"))?.data.to.trim(); // read
new Server().on("connection", (socket) => socket.once("join", (room) => room.trim())); // read
io().on("news", (item) => item.title.trim()); // read
(await io().emitWithAck("ask")).answer.trim(); // read
new EventEmitter().on("mail", (sent) => sent.to.trim()); // read
passport.serializeUser((_user, done) => done(null, 1));
passport.authenticate("local", (_error: unknown, user: Mail) => user.to);
event.requestContext.authorizer?.claims.email.trim(); // read
export const bare: Handler = async (input) => input.to.trim(); // read
jwt.verify("", "", { complete: true }).header.kid?.trim();
(jwt.decode("", { json: true }) ?? claims).scope.split(" "); // read

new Worker<Mail>("mail", async (job) => job.data.to.trim());
new Worker("mail", async (job: Job<Mail>) => job.data.to.trim());
export const work = <T>(handle: (job: Job<T>) => Promise<void>) => new Worker<T>("mail", handle);
export const jobs: Job[] = [await new Queue<Mail>("mail").add("send", mail), await new Queue("mail").add("send", mail)];
export const queues: Queue[] = [new Queue<Mail>("mail")];
export const handlers: Handler[] = [queued];
const setUp = (app: Koa) => app.use(new Router().routes()).use(new Router<{ mail: Mail }>().allowedMethods());
setUp(new Koa<{ mail: Mail }>());
const plugin: FastifyPluginAsync<Mail> = async (app, { to }) => void app.get(to, async () => mail);
await Fastify({ logger: true }).register(plugin, mail);
new Server().on("connection", (socket) => socket.on("mail", (sent: Mail, done: () => void) => (sent.to ? done() : 0)));
io().on("connect_error", (error) => error.message.trim()).emit("mail", mail);
new EventEmitter<{ mail: [Mail] }>().on("mail", (sent) => sent.to.trim());
new Redis().on("message", (_channel, text) => text.trim()).get("key", (_error, value) => value?.trim());
winston.createLogger({ format: winston.format.printf((info) => `${info.level} ${info.message}`) }).info("sent", mail);
jwt.sign({ ...claims, ...mail }, "");
