import { neon } from "@neondatabase/serverless";
import { connect } from "@planetscale/database";
import mariadb from "mariadb";
import Memcached from "memcached";
import mysql from "mysql";
import nano from "nano";
import Datastore from "nedb";

interface Book { title: string; pages: number }
declare const book: Book;

(await neon("")`select 1`)[0].title.trim(); // read
(await connect({}).execute("select 1")).rows[0].title.trim(); // read
(await mariadb.createPool("").query("select 1"))[0].title.trim(); // read
mariadb.createPool("").getConnection().then((one) => one.queryStream("select 1").on("data", (row) => row.title.trim())); // read
(await nano("").request({ db: "books" })).title.trim(); // read
mysql.createPool("").query("select 1", (_error, rows) => rows[0].title.trim()); // read
mysql.createPool("").query("select 1").on("result", (row) => row.title.trim()); // read
new Datastore().findOne({}, (_error, found) => found.title.trim()); // read
new Datastore().getAllData()[0].title.trim(); // read
new Memcached("").get("book", (_error, found) => found.title.trim()); // read

mysql.createPool("").query("insert ?", book, (error, result: mysql.OkPacket) => error?.code ?? result.insertId);
new Datastore<Book>().insert(book, (_error, stored) => stored.title.trim());
new Memcached("").set("book", book, 10, (error) => console.log(error));
export const copies = (await neon("")`select ${book.title}`).map((row) => ({ ...row, seen: true }));
(await connect({}).execute<Book>("select :title", book)).rows[0].title.trim();
(await mariadb.createPool("").query<Book[]>("select ?", [book.title]))[0].title.trim();
await nano("").use<Book>("books").insert(book);
