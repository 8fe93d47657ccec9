// A .cts file, so that both CommonJS and ES modules can import it under every compiler.

/**
 * A `T` with no keys but those of `T`, which makes `Object.keys(value) as (keyof T)[]` safe.
 * To the compiler it is just `T`. The `inexact` rule of `soundly-typed check` enforces it.
 */
export type Exact<T> = T;

/**
 * Marks a value that is trusted and has not been checked: `JSON.parse(text) as Unchecked<User>`. To the compiler it is
 * just `T`. `soundly-typed adopt` writes these marks, and removes those that are no longer needed.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- A bare mark gives back the `any` that a value had.
export type Unchecked<T = any> = T;
