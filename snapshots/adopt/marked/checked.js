import { onError, parse, rows } from "library";

export const port = /** @type {import("soundly-typed/types").Unchecked} */ (parse("{}")).port; // parse
const user = /** @type {import("soundly-typed/types").Unchecked} */ (parse("{}"));
user.name.trim(); // parse
/** @type {import("soundly-typed/types").Unchecked} */ (parse("{}")).run(); // parse
export const titles = /** @type {import("soundly-typed/types").Unchecked[]} */ (rows()).map((row) => row.title); // rows
onError((/** @type {import("soundly-typed/types").Unchecked} */ error) => error.message); // onError
onError(/** @type {(error: import("soundly-typed/types").Unchecked) => string} */ ((/** @type {Error} */ error) => error.message)); // onError
