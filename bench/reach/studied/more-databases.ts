import Database from "better-sqlite3";
import { Client } from "cassandra-driver";
import Keyv from "keyv";
import sql from "mssql";
import NodeCache from "node-cache";
import oracledb from "oracledb";

interface Book { title: string; pages: number }
declare const book: Book, cassandra: Client, pool: sql.ConnectionPool, oracle: oracledb.Connection;

(await pool.query("select 1")).recordset[0].title.trim(); // read
(await pool.request().query("select 1")).recordset.map((row) => row.title.trim()); // read
(await pool.request().execute("books")).output.total.toFixed(); // read
pool.request().on("row", (row) => row.title.trim()); // read
(await cassandra.execute("select 1")).rows[0].title.trim(); // read
(await cassandra.execute("select 1")).first().get("title").trim(); // read
cassandra.eachRow("select 1", [], (_index, row) => row.title.trim()); // read
oracle.queryStream("select 1").on("data", (row) => row.title.trim()); // read
(await new Keyv().get("book"))?.title.trim(); // read
new NodeCache().on("expired", (_key, value) => value.title.trim()); // read
new Database().function("shout", (word) => String(word).trim());

(await pool.query<Book>("select 1")).recordset[0].title.trim();
(await pool.request().input("title", book.title).query("delete from books")).rowsAffected[0].toFixed();
export const copies = (await cassandra.execute("select 1")).rows.map((row) => ({ ...row, seen: true }));
await cassandra.execute("insert", book, { prepare: true });
await cassandra.batch([{ query: "insert", params: [book.title] }]);
(await oracle.execute<Book>("select 1", [book.title])).rows?.[0].title.trim();
await new Keyv<Book>().set("book", book);
(await new Keyv<Book>().get("book"))?.title.trim();
new NodeCache().get<Book>("book")?.title.trim();
new Database().transaction((books: Book[]) => books.length)([book]).toFixed();
