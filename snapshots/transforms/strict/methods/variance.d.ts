export interface Order<T> { compare: (a: T, b: T) => number }
export interface Cell<T> { read(): T; write: (value: T) => void }
export interface Queue<T> { shift(): T; push: (value: T) => number }
export interface Archive<T> { latest(): T; save: (value: T) => Promise<T> }
export interface Chain<T> { head(): T; contains: (value: T) => boolean; prepend: (value: T) => Chain<T>; rename: (name: string) => void }
export interface Builder<T> { add: (value: T) => this; build(): T[] }
export interface Frozen<T> { add: (value: T) => this; map: <U>(change: (value: T) => U) => Frozen<U>; first(): T }
export interface Source<out T> { next(): T; skip(value: T): void }
export interface Field<T> { value(): T; reset(value: T): void }
export declare function clearAll(fields: Field<unknown>[]): void;
export interface Shape { overlaps(other: this): boolean }
export interface Form<T> { focus(name: keyof T): void }

export interface Bag<T> { has(value: T): boolean; any(): T; slice(from: number): Bag<T> }
export interface SortedBag<T> extends Bag<T> { slice(from: number): SortedBag<T> }

export type Listener<E> = { method: (event: E) => void }["method"];
export type Renderable<T extends { render(target: object): void }> = T;
export type Router<Id extends string> = { open(id: Id): void };
export type Nested<R extends Router<string>> = { parent: R };
export type Helpers = { parent(id?: string): void };
export type RootHelpers = Omit<Helpers, "parent"> & { parent: (id?: undefined) => void };
export type Screen<H extends Helpers> = { helpers: H };

// kept Source.skip: covariant
// kept Field.reset: covariant
// kept Shape.overlaps: binary-method
// kept Form.focus: inspected
// kept Bag.has: covariant
// kept Bag.slice: covariant
// kept SortedBag.slice: covariant
// kept Renderable.render: wildcard
// kept Router.open: wildcard
// kept Helpers.parent: wildcard
