export interface Sent<T> { target: T; at: number }
export interface Clicked<T> extends Sent<T> { x: number }

export declare function subscribe(next: (value: unknown) => void): void;
export declare function recover<T, R>(source: T, handle: (error: unknown, source: T) => R): R;
export declare function walk(visit: (
  /** Where it is. */
  path: string,
  depth?: number,
  value?: unknown,
) => "skip" | "enter"): void;
export declare function log(sink: (level: "info" | "warn", ...details: unknown[]) => void): void;
export declare function filter<S>(test: (value: unknown, index: number) => value is S): S[];
export declare function pick(choose: <K extends string>(key: K, value: unknown) => K): void;
export declare function close(onClose: (event: Sent<unknown>, reason: string, ...rest: unknown[]) => void): void;
export declare const hooks: { report?: (pair: { left: unknown; right: unknown }) => void };

export interface Reviver { (key: string, value: unknown): void }
export declare function revive(reviver: Reviver): void;

export interface Adapter {
  encode: (value: unknown) => string;
  store: (key: string | number, value: unknown) => void;
  notify?: (event: Sent<unknown>) => void;
}
export declare function connect(adapter: Adapter): void;

export declare class Emitter { on<_S = unknown>(event: string & ({} extends keyof _S ? never : unknown), listener: (...args: unknown[]) => void): this }
export declare function drain(source: { on: (event: "data", listener: (chunk: string) => void) => unknown }): void;

export interface Later<T> {
  then: <R>(done: (value: T) => R, failed?: (reason: unknown) => R) => Later<R>;
  catch: <R>(failed: ((reason: unknown) => R) | null) => Later<R>;
}
export declare function later(): Later<number>;

export declare class Chain { tap(visit: (value: unknown) => this): void }
export declare function either(handle: ((event: Sent<unknown>) => void) | ((event: Sent<unknown>) => boolean)): void;

export declare class Task { action(run: (this: this, ...args: unknown[]) => void | Promise<void>): this }
export declare function handle(listener: (sender: string, ...args: unknown[]) => any): void;
export declare function later(run: (...args: any[]) => any): void;
export type Done<T = any> = (fault: Error | null, result?: T) => void;
export declare function fetchOne(done: Done<unknown>): void;
export type ListenerFor<Name> = Name extends string ? { m(...args: unknown[]): void }["m"] & object : never;
export declare function subscribeTo<Name>(name: Name, listener: ListenerFor<Name>): void;
export declare class Command { run(action: (...args: unknown[]) => any): this }

export interface Guard<T> { (data: unknown, path?: string): data is T; faults?: string[] }
export declare function accept<T>(guard: Guard<T>): T;
export declare function pick(test: (sent: Sent<unknown>) => sent is Sent<string>): void;
export declare function demand(check: (sent: Sent<unknown>) => asserts sent is Sent<string>): void;

// kept Chain.tap: binary-method
// kept Task.action: unguardable
// kept handle: input
// kept later: any-function
// kept later: input
// kept Done: wiring
// kept Command.run: unguardable
// kept Command.run: input
