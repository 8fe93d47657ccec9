export declare function read(key: string): unknown;
export declare function readLater(): PromiseLike<unknown>;
export declare function readAll(): readonly [unknown, ...unknown[]];
export declare function stream(): AsyncIterable<unknown>;
export declare function byName(): Map<string, unknown>;
export declare function environment(): { [name: string]: unknown };
export declare function as<K extends "text" | "json">(kind: K): K extends "text" ? string : unknown;
export declare function assertList(value: unknown): asserts value is unknown[];
export declare function isList<_T>(value: _T | unknown[], ..._: 0 extends 1 & _T ? [never] : object extends _T ? [] : [never]): value is unknown[]; export declare function isList(value: any): value is any[];
export declare let current: unknown, previous: string | unknown;

export declare class Job {
  result: unknown;
  get progress(): unknown;
  set progress(value: any);
  static last(): unknown;
  private state: any;
}

export type Payload = any;
export type Body = Payload;
export declare function receive(): Promise<unknown>;
export declare function transmit(payload: Payload): void;

export declare function watch(onChange: ((next: never, key: string) => unknown) & { m(next: unknown, key: string): any }["m"]): void;
export interface Watcher { changed(next: unknown): void; failed?: { m(error: unknown): void }["m"] & object }
export declare function attach(watcher: Watcher): void;
export interface Socket { ondata: ({ m(chunk: unknown): void }["m"] & object) | null; write: (chunk: any) => void }
export declare function connect(): Socket;

export interface Results extends ReadonlyArray<unknown> { total: number }
export declare function search(): Results;
export declare function frozen(): Readonly<Record<string, unknown>>;

// kept isList: input
// kept Job.progress: input
// kept Payload: alias
// kept Body: alias
// kept transmit: input
// kept watch: input
// kept Socket.write: input
