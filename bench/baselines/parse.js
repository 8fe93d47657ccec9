// The floor for a first run: read and parse each listed file once, with the parser and options that the tool uses.
import console from "node:console";
import fs from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";

const { ts } = createRequire(import.meta.url)("@ts-morph/common");
const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };

let statements = 0;
for (const file of JSON.parse(fs.readFileSync(process.argv[2], "utf8"))) {
  statements += ts.createSourceFile(file, fs.readFileSync(file, "utf8"), options).statements.length;
}
console.log(`${statements} statements`);
