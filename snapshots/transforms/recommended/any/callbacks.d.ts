export interface Sent<T> { target: T; at: number }
export interface Clicked<T> extends Sent<T> { x: number }

export declare function subscribe(next: { m(value: unknown): void }["m"] & object): void;
export declare function recover<T, R>(source: T, handle: ((error: never, source: T) => unknown) & { m(error: unknown, source: T): R }["m"]): R;
export declare function walk(visit: ((path: string, depth: (number) | undefined, value: never) => unknown) & { m(
  /** Where it is. */
  path: string,
  depth?: number,
  value?: unknown,
): "skip" | "enter" }["m"]): void;
export declare function log(sink: ((level: "info" | "warn", ...details: never) => unknown) & { m(level: "info" | "warn", ...details: unknown[]): void }["m"]): void;
export declare function filter<S>(test: ((value: never, index: number) => unknown) & { m(value: unknown, index: number): value is S }["m"]): S[];
export declare function pick(choose: (<K extends string>(key: K, value: never) => unknown) & { m<K extends string>(key: K, value: unknown): K }["m"]): void;
export declare function close(onClose: { <Unknown, Unknown2 extends unknown[]>(..._: never): unknown; <Unknown, Unknown2 extends unknown[]>(event: Sent<Unknown>, reason: string, ...rest: Unknown2): void }): void;
export declare const hooks: { report?: { <Unknown, Unknown2>(..._: never): unknown; <Unknown, Unknown2>(pair: { left: Unknown; right: Unknown2 }): void } };

export interface Reviver { <Unknown>(..._: never): unknown; <Unknown>(key: string, value: Unknown): void }
export declare function revive(reviver: Reviver): void;

export interface Adapter {
  encode(value: unknown): string;
  store: ((key: string | number, value: never) => unknown) & { m(key: string | number, value: unknown): void }["m"];
  notify?(event: Sent<unknown>): void;
}
export declare function connect(adapter: Adapter): void;

export declare class Emitter { on<_S = unknown>(event: string & ({} extends keyof _S ? never : unknown), listener: { m(...args: unknown[]): void }["m"] & object): this }
export declare function drain(source: { on: (event: "data", listener: (chunk: string) => void) => unknown }): void;

export interface Later<T> {
  then: <R>(done: (value: T) => R, failed?: (reason: unknown) => R) => Later<R>;
  catch: <R>(failed: ((reason: unknown) => R) | null) => Later<R>;
}
export declare function later(): Later<number>;

export declare class Chain { tap(visit: (value: any) => this): void }
export declare function either(handle: ((event: Sent<any>) => void) | ((event: Sent<any>) => boolean)): void;

export declare class Task { action(run: ((this: this, ...args: never) => unknown) & { m(...args: unknown[]): void | Promise<void> }["m"]): this }
export declare function handle(listener: ((sender: string, ...args: never) => unknown) & { m(sender: string, ...args: unknown[]): any }["m"]): void;
export declare function later(run: (...args: any[]) => any): void;
export type Done<T = any> = (fault: Error | null, result?: T) => void;
export declare function fetchOne(done: (Done<never> & { m(...args: globalThis.Parameters<Done<unknown>>): globalThis.ReturnType<Done<unknown>> }["m"])): void;
export type ListenerFor<Name> = Name extends string ? { m(...args: unknown[]): void }["m"] & object : never;
export declare function subscribeTo<Name>(name: Name, listener: ListenerFor<Name>): void;
export declare class Command { run(action: { m(...args: unknown[]): any }["m"] & object): this }

export interface Guard<T> { (data: any, path?: string): data is T; faults?: string[] }
export declare function accept<T>(guard: Guard<T>): T;
export declare function pick(test: (sent: Sent<any>) => sent is Sent<string>): void;
export declare function demand(check: (sent: Sent<any>) => asserts sent is Sent<string>): void;

// kept Adapter.notify: open-parameter
// kept Chain.tap: binary-method
// kept Chain.tap: wiring
// kept either: wiring
// kept Task.action: unguardable
// kept handle: input
// kept later: any-function
// kept later: input
// kept Done: wiring
// kept Command.run: unguardable
// kept Command.run: input
// kept Guard.(): wiring
// kept pick: wiring
// kept demand: wiring
