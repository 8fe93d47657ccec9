import fs from "node:fs";
import { unlessMissing } from "../paths.js";
import { decode } from "./encoding.js";

/** A file's text, in whichever encoding. It is empty for a file that does not exist. */
export function readText(file: string): string {
  return decode(unlessMissing(() => fs.readFileSync(file)) ?? Buffer.alloc(0)).text;
}
