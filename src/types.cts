// A .cts file, so that both CommonJS and ES modules can import it under every compiler.

/**
 * A `T` with no keys but those of `T`, which makes `Object.keys(value) as (keyof T)[]` safe.
 * To the compiler it is just `T`. The `inexact` rule of `soundly-typed check` enforces it.
 */
export type Exact<T> = T;
