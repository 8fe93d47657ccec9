export declare function query<Row = unknown>(sql: string): Promise<NoInfer<Row>[]>;
export declare function decode<T>(text: string): NoInfer<T>;
export declare function none<T>(): T[];
export declare function exchange<Reply = unknown, Sent = any>(sent: Sent): NoInfer<Reply>;
export interface Envelope<T = unknown> { content: T }
export declare function open(): Envelope;
export interface Pipe<T = any> { read: () => T; write: (value: T) => void }
export declare function pipe(): Pipe<unknown>;
export declare function close(pipe: Pipe): void;
export type Sink<T = any> = (value: T) => void;
export interface Limited<T extends object = any> { content: T }

export interface Pool<in K, V> { get<_S = unknown>(key: K & (({} extends keyof _S ? never : unknown) | void)): V }
export declare const Pool: { new <K = unknown, V = unknown>(): Pool<K, V>; new <K, V>(entries: [K, V][]): Pool<K, V> };
export type IsEnvelope<T> = Envelope<any> extends T ? true : false;
export type Envelopes<T> = { [K in keyof T as Envelope<any> extends T[K] ? K : never]: T[K] };

// kept exchange: input
// kept Pipe: invariant
// kept Sink: wiring
// kept Limited: constrained
