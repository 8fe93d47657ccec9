export type Fields = { [name: string]: unknown };
export type WithId<T> = Omit<T, "id"> & { id: number };
export declare class Snapshot<T = Fields> { data<_C extends never = never>(): ([_C] extends [never] ? (T & ([T, (T & { [key: string]: unknown })["_"]] extends [object, { _: 0 }] ? { [key: string & {}]: unknown } : unknown)) : T) | undefined; data(): T | undefined; save<_S = unknown>(data: T & (({} extends keyof _S ? never : unknown) | void)): void }
export declare class Found<T = Fields> extends Snapshot<T> { data<_C extends never = never>(): ([_C] extends [never] ? (T & ([T, (T & { [key: string]: unknown })["_"]] extends [object, { _: 0 }] ? { [key: string & {}]: unknown } : unknown)) : T); data(): T; }
export declare class Table<T extends Fields = Fields> {
  first<_C extends never = never>(): Promise<([_C] extends [never] ? (unknown extends (infer _U extends WithId<T>) ? _U : WithId<T> & ([WithId<T>, (WithId<T> & { [key: string]: unknown })["_"]] extends [object, { _: 0 }] ? { [key: string & {}]: unknown } : unknown)) : WithId<T>) | null>;
  first<_C extends never = never>(filter: Partial<T>): Promise<([_C] extends [never] ? (unknown extends (infer _U extends WithId<T>) ? _U : WithId<T> & ([WithId<T>, (WithId<T> & { [key: string]: unknown })["_"]] extends [object, { _: 0 }] ? { [key: string & {}]: unknown } : unknown)) : WithId<T>) | null>; first(filter: Partial<T>): Promise<WithId<T> | null>;
  add<_S = unknown>(row: T & (({} extends keyof _S ? never : unknown) | void)): void;
}

export interface Builder<T = any> extends Pick<Promise<(unknown extends (infer _U extends T) ? _U : [T, unknown[]] extends [unknown[], infer _U extends T] ? _U : T)>, "then"> { fill: (rows: T) => void }
export declare function select<T = any[]>(rows?: T): Builder<T>;
export interface Cell<T = any> { get(): T; set: (value: T) => void; load<_C extends never = never>(): Promise<([_C] extends [never] ? (unknown extends (infer _U extends T) ? _U : [T, unknown[]] extends [unknown[], infer _U extends T] ? _U : T) : T)>; load(): Promise<T>; }
export declare const cell: <T>() => Cell<T>;

export declare class Job<Data = unknown> { data: Data; update<_S = unknown>(data: Data & (({} extends keyof _S ? never : unknown) | void)): void }
export type Processor<Data> = (job: Job<Data>) => void;
export declare class Worker<Data = any> { constructor(processor: Processor<(unknown extends (infer _U extends Data) ? _U : Data)>); keys: keyof Data }

export interface Events { [event: string]: unknown }
export interface AnyEvents { [event: string]: (...args: any[]) => void }
export type ListenerOf<All extends Events, Name extends keyof All> = All[Name];
export declare class Socket<All extends Events = AnyEvents> {
  on<Name extends keyof All>(event: Name, listener: ([ListenerOf<All, Name>] extends [(...args: infer _A) => infer _R] ? [0, unknown[]] extends [1 & _A[number], _A] ? (...args: unknown[]) => _R : ListenerOf<All, Name> : ListenerOf<All, Name>)): this;
}

export declare class HttpError<Body = unknown> extends Error { static [Symbol.hasInstance]<_C>(this: _C, value: unknown): value is _C extends abstract new (...args: never) => infer _I ? _I : _C extends { prototype: infer _I } ? _I : never; body: Body }

// kept Table.first: overloaded
// kept Builder: computed
// kept select: computed
// kept Cell: invariant
// kept Worker: computed
// kept AnyEvents.[]: input
// kept Socket.on: inspected
