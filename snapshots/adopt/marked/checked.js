import { onError, parse, rows } from "library";

export const port = /** @type {any} */ (parse("{}") /* soundly-typed: unchecked */).port; // parse
const user = /** @type {any} */ (parse("{}") /* soundly-typed: unchecked */);
user.name.trim(); // parse
/** @type {any} */ (parse("{}") /* soundly-typed: unchecked */).run(); // parse
export const titles = /** @type {any[]} */ (rows() /* soundly-typed: unchecked */).map((row) => row.title); // rows
onError((/** @type {any} */ error /* soundly-typed: unchecked */) => error.message); // onError
onError(/** @type {(error: any) => string} */ ((/** @type {Error} */ error) => error.message /* soundly-typed: unchecked */)); // onError
