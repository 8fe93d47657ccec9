// Every name that a report can print, with its wording and its page. Nothing here loads the compiler.

export * from "../transforms/catalogue.js";
export * from "./check/catalogue.js";
