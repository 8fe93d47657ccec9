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

/**
 * Marks an object in a test whose results are trusted: `axios.create() as Open<AxiosInstance>`. Each `unknown` in its
 * members, results and promises is `any` again, four levels deep.
 */
export type Open<T> = Opened<T, []>;

type Opened<T, Depth extends unknown[]> = unknown extends T
  ? Unchecked
  : T extends PromiseLike<infer Value>
    ? Promise<Opened<Value, Depth>> & Omit<OpenedMembers<T, Depth>, keyof Promise<Value>>
    : Depth["length"] extends 4
      ? T
      : T extends (...given: infer Given) => infer Result
        ? // Of several overloads only the last can be opened. The others, and explicit type arguments, go to `T`.
          ((...given: Given) => Opened<Result, [...Depth, 0]>) & OpenedMembers<T, Depth> & T
        : T extends object
          ? OpenedMembers<T, Depth> & T
          : T;

type OpenedMembers<T, Depth extends unknown[]> = {
  [Key in keyof T]: T[Key] extends (...given: never) => unknown ? Opened<T[Key], Depth> : Opened<T[Key], [...Depth, 0]>;
};
