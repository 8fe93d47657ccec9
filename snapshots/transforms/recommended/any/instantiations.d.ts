// One generic type for each elaborate form.
export type Fields = { [name: string]: any };
export declare class Table<T = Fields> { first<_C extends never = never>(): Promise<([_C] extends [never] ? (T & ([T, (T & { [key: string]: unknown })["_"]] extends [object, { _: 0 }] ? { [key: string & {}]: unknown } : unknown)) : T)>; first(): Promise<T>; all<_C extends never = never>(): ([_C] extends [never] ? (T & ([T, (T & { [key: string]: unknown })["_"]] extends [object, { _: 0 }] ? { [key: string & {}]: unknown } : unknown)) : T)[]; all(): T[]; add<_S = unknown>(row: T & (({} extends keyof _S ? never : unknown) | void)): void }
export type Work<Data> = (job: Sent<Data>) => void;
export declare class Queue<Data = any> { constructor(work: Work<(unknown extends (infer _U extends Data) ? _U : Data)>); keys: keyof Data }
export type Store<Id extends string = string, State = Fields> = { id: Id; state: State; reset(): State };
export interface Definition<Id extends string = string, State = Fields> { (): Store<Id, State>; id: Id }
export declare function define<Id extends string, State>(id: Id, state: State): Definition<Id, State>;
export declare function accept<Id extends string = string, State = Fields>(definition: Definition<Id, State>): State;

export interface AnyEvents { [event: string]: (...args: any[]) => void }
export type ListenerOf<All extends Fields, Name extends keyof All> = All[Name];
export declare class Socket<All extends Fields = AnyEvents> { on<Name extends keyof All>(event: Name, listener: ([ListenerOf<All, Name>] extends [(...args: infer _A) => infer _R] ? [0, unknown[]] extends [1 & _A[number], _A] ? { m(...args: unknown[]): _R }["m"] & object : ListenerOf<All, Name> : ListenerOf<All, Name>)): this }

export type Done<Result, Fault = any> = (fault: Fault, result: Result) => void;
export interface Reader<T> { read: (done: (Done<T, never> & { m(...args: globalThis.Parameters<Done<T, unknown>>): globalThis.ReturnType<Done<T, unknown>> }["m"])) => void }
export declare class HttpError<Body = unknown> extends Error { static [Symbol.hasInstance]<_C>(this: _C, value: unknown): value is _C extends abstract new (...args: never) => infer _I ? _I : _C extends { prototype: infer _I } ? _I : never; body: Body }
export declare class Bytes { read(): Uint8Array }
export declare class Source<T> extends Bytes { last: T; read(): unknown; read<_T>(): _T }
export interface Sent<Data> { data: Data }
export interface Channel<T> {
  last: T;
  overloads: (listener: { <Unknown>(..._: never): unknown; <Unknown>(event: Sent<Unknown>, value: T): void }) => void;
  strictPart: (listener: ((fault: never, value: T) => unknown) & { m(fault: unknown, value: T): void }["m"]) => void;
  method: (listener: { m(data: unknown): T | void }["m"] & object) => void;
}
export type Answers<Name extends string> = { [name in Name]: any };
export declare class Survey<T> { last: T; ask<Name extends string>(name: Name): { [_K in keyof Answers<Name>]: unknown }; take<_S = unknown>(answers: Answers<"a"> & ({} extends keyof _S ? never : unknown)): void }
export declare class Token<T> { last: T; claims(): (Fields & { [key: string & {}]: unknown }); sign<_S = unknown>(claims: Fields & ({} extends keyof _S ? never : unknown)): void }

// kept Fields.[]: user-built
// kept Queue: computed
// kept AnyEvents.[]: input
// kept Socket.on: inspected
// kept Done: wiring
// kept Answers: user-built
// kept Survey.ask: unguardable
