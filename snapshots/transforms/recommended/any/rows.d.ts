export interface Row { [column: string]: any }
export interface Result<R extends Row = any> { rows: R[] }
export declare function query<R extends Row = Row & { [key: string & {}]: unknown }>(text: string): Promise<Result<R>>;
export declare function cells<R extends any[] = unknown[]>(text: string): R[];
export declare function find<R extends {} = { [key: string]: unknown }>(text: string): R;
export declare function latest(): Result<Row & { [key: string & {}]: unknown }>;
export declare function insert(row: Row): void;
export declare function options<T extends Row = Row & { [key: string & {}]: unknown }>(): T;
export declare function setting<T = unknown>(name: string): Exclude<T, undefined>;

export interface Form<T> { values: T; field(name: keyof T): void }
export declare function form<T = any>(): Form<T>;

export interface Packet { kind: "row"; [column: string]: unknown }
export declare function packets<T extends Packet[]>(text: string): T;

export interface Claims { issuer?: string; [name: string]: any }
export interface Session { claims: { [name: string]: unknown }; extras?: Record<string, any> }
export declare function verify(token: string): (Claims & { [key: string & {}]: unknown }) | string;
export declare function sign(claims: Claims): string;
export declare function open(): Session;
export declare function close(session: Session): void;
export declare function configure(settings: { check?: { <Unknown>(..._: never): unknown; <Unknown>(values: Record<string, Unknown>): void } }): void;

export type Answers<Name extends string> = { [name in Name]: any };
export declare function ask<Name extends string>(name: Name, earlier?: Answers<Name>): { [_K in keyof Answers<Name>]: unknown };

export interface Batch<T> { rows: T extends any[] ? T : T[] }
export declare function batch(): Promise<Batch<unknown>>;

export type Shape<Key extends string = string, Value = any> = { [K in Key]: Value };
export interface Entry<T> { whole: T; get: <K extends keyof T>(key: K) => T[K] }
export declare function entry<T extends Shape = (Shape & { [key: string & {}]: unknown })>(text: string, values?: Shape): Entry<T>;
export declare function list<T extends readonly (object | undefined)[] = (Row & { [key: string & {}]: unknown })[]>(text: string): T;

// kept Row.[]: user-built
// kept Result: constrained
// kept cells: wildcard
// kept Form.field: inspected
// kept form: own-value
// kept Claims.[]: user-built
// kept Session.extras: user-built
// kept Answers: user-built
// kept Batch.rows: wildcard
// kept Shape: user-built
