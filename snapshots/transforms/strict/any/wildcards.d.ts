export interface Slot<T> { get: () => T; set: (value: T) => void }
export declare function empty(slot: Slot<any>): void;
export declare function anySlot(): Slot<unknown>;
export declare function once<F extends (...args: any[]) => any>(action: F): F;
export type Action = (input: any) => any;
export declare function named<A extends Action>(action: A): A;
export type Unwrap<T> = T extends Slot<infer U> ? U : any;
export type IsList<T> = T extends any[] ? true : false;
export type Name = keyof any;
export declare function register(component: new (props: any) => object): void;
export declare function listen(listener: (...args: unknown[]) => void): void;

export interface Options { headers?: Record<string, unknown>; [extra: string]: unknown }
export declare function configure(options: Options): void;

export interface Keyed<K extends string> { key: K }
export declare function anyKeyed(): Keyed<any>;
export declare function patch(): Partial<any>;

export interface Tag { title: string }
export interface RichTag extends Tag { title: any }
export declare class Store<Row> { load(): Promise<Row>; count(): Promise<number>; peek(): Promise<unknown> }
export declare class TagStore extends Store<Tag> { load(): Promise<unknown>; load<_T>(): Promise<_T>; count(): Promise<unknown>; count<_T>(): Promise<_T>; peek(): Promise<unknown> }
export declare class LooseStore extends Store<unknown> { load(): Promise<unknown> }
export interface Totals { [name: string]: number; grand: any }
declare const base: any;
export declare class Derived extends base {}
export interface Raw { data: any }
export type First = Raw["data"]["items"];

export type Formatter = (value: unknown) => string;
export declare function format(byField: { [field: string]: Formatter }, byType: Record<string, (value: unknown) => string>): void;
export interface Holder<T> { held: T }
export interface AnyHolder extends Holder<any> {}

declare const bodyType: unique symbol;
export declare class Reply {
  readonly [bodyType]: any;
}
export interface TextReply {
  readonly [bodyType]: string;
}

// kept empty: input
// kept once: wildcard
// kept Action: wildcard
// kept Unwrap: utility
// kept IsList: wildcard
// kept Name: wildcard
// kept register: input
// kept anyKeyed: constrained
// kept patch: computed
// kept RichTag.title: needed-by (RichTag, to match Tag.title)
// kept Totals.grand: needed-by (Totals in any-wildcards)
// kept base: needed-by (Derived in any-wildcards)
// kept Raw.data: needed-by (First in any-wildcards)
// kept AnyHolder: wildcard
// kept Reply.[bodyType]: wildcard
