import type { Knex } from "knex";
import { MongoClient, type Collection, type Document } from "mongodb";
import mongoose from "mongoose";
import type { Pool as MysqlPool, RowDataPacket } from "mysql2/promise";
import pg from "pg";
import { QueryTypes, type Sequelize } from "sequelize";
import sqlite3 from "sqlite3";
import { Repository, type DataSource, type ObjectLiteral } from "typeorm";

interface Book { title: string; pages: number }
declare const book: Book, pool: pg.Pool, mysql: MysqlPool, knex: Knex, sequelize: Sequelize, source: DataSource;
const shelf = new MongoClient("").db().collection("shelf");

(await pool.query("select 1")).rows.map((row) => row.title.trim()); // read
new pg.Client().query("select 1", (_error, { rows }) => rows[0].title.trim()); // read
for (const row of (await mysql.execute<RowDataPacket[]>("select 1"))[0]) row.title.trim(); // read
(await knex.select("*").from("books")).map((row) => row.title.trim()); // read
(await knex("books").insert(book).returning("*"))[0].title.trim(); // read
(await shelf.find().toArray())[0].title.trim(); // read
for await (const found of shelf.find()) found.title.trim(); // read
(await shelf.findOneAndDelete({}))?.title.trim(); // read
(await mongoose.connection.collection("books").findOne())?.title.trim(); // read
(await mongoose.model("Book").findOne())?.title.trim(); // read
(await sequelize.models.Book.findOne())?.dataValues.title.trim(); // read
(await source.query("select 1"))[0].title.trim(); // read
(await source.createQueryBuilder().getRawMany())[0].title.trim(); // read
(await source.getRepository("Book").find())[0].title.trim(); // read
new sqlite3.Database("").on("change", (...details) => details[0].toString().trim());

export const count = (result: pg.QueryResult) => result.rowCount;
count(await pool.query<Book>("select 1"));
export const select = async <R extends pg.QueryResultRow>(text: string): Promise<R[]> => (await pool.query<R>(text)).rows;
export const run = (text: string): Promise<pg.QueryResult> => pool.query(text);
export const books: Book[] = await knex<Book>("books").select();
export const one: Book | undefined = await knex<Book>("books").where("title", "a").first();
export const all = async <R extends Book>(table: string) => (await knex<R>(table)).length;
await knex.schema.createTable("books", (table) => table.increments("id"));
await knex("books").where({ title: "a" }).update(book);
await sequelize.query<Book>("select 1", { type: QueryTypes.SELECT, replacements: { ...book } });
export class Store<T extends Document> {
  constructor(readonly items: Collection<T>) {}
  async first() { return (await this.items.findOne())?._id; }
  all(): Promise<import("mongodb").WithId<T>[]> { return this.items.find().toArray(); }
}
await shelf.insertMany([book, ...(await shelf.find().toArray())]);
export const typed: Book | null = await new MongoClient("").db().collection<Book>("books").findOne();
export class Logged<T extends ObjectLiteral> extends Repository<T> {
  override async find(): Promise<T[]> { return super.find(); }
}
await source.getRepository<Book>("Book").save(book);
await source.createQueryBuilder().where("title = :title", book).getCount();
