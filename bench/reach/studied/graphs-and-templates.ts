import neo4j from "neo4j-driver";
import postgres from "postgres";

interface Book { title: string; pages: number }
declare const book: Book;
const sql = postgres();
const session = neo4j.driver("").session();
(await sql`select 1`)[0].title.trim(); // read
(await sql.unsafe("select 1")).map((row) => row.title.trim()); // read
await sql`select 1`.forEach((row) => void row.title.trim()); // read
(await session.run("match")).records[0].get("title").trim(); // read
(await session.run("match")).records[0].toObject().title.trim(); // read
(await sql<Book[]>`select 1`)[0].title.trim();
await sql`insert into books ${sql(book, "title")}`;
export const copies = (await sql`select 1`).map((row) => ({ ...row, seen: true }));
await sql.begin(async (inner) => (await inner`delete from books`).count.toFixed());
(await session.run<Book>("match", book)).records[0].get("title").trim();
await session.executeWrite((work) => work.run("create", { book }));
