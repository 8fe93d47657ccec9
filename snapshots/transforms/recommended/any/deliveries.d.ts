// The listener is a type argument, and a command is registered under a name.
export interface Topic<Listener extends Function> { addListener: (listener: Listener) => void }
export declare const onMessage: Topic<((message: never, sender: string) => unknown) & { m(message: unknown, sender: string): void }["m"]>;
export interface Registration { dispose(): void }
export declare function addCommand(name: string, run: { m(...args: unknown[]): any }["m"] & object): Registration;
export declare function debounce(run: (...args: any[]) => any, wait: number): () => void;

// A dictionary of an alias of `any`, behind other types.
export type Value = any;
export type Item = Record<string, unknown>;
export interface Output { status: number; Item?: (Item & { [key: string & {}]: unknown }) }
export declare function getItem(key: string): Promise<Omit<Output, "Item"> & { Item?: Record<string, unknown> }>;
export declare function putItem(input: { Item: Record<string, Value> }): void;

// A key of a record whose type defaults to a dictionary.
export type Shape<Key extends PropertyKey = PropertyKey, Held = any> = { [K in Key]: Held };
export declare class Entry<Fields extends Shape = Shape> { get<K extends keyof Fields, _C extends never = never>(key: K): ([_C] extends [never] ? (unknown extends (infer _U extends Fields[K]) ? _U : Fields[K]) : Fields[K]); get<K extends keyof Fields>(key: K): Fields[K]; }
export declare function run(text: string): Promise<Entry[]>;

// A handler whose parameter's type defaults to a dictionary.
export type Values = Record<string, any>;
export type Submit<T extends Values> = (values: T) => unknown;
export type OnSubmit<T extends Values = Values> = { <_C extends never = never>(valid: Submit<([_C] extends [never] ? (T & ([T, (T & { [key: string]: unknown })["_"]] extends [object, { _: 0 }] ? { [key: string & {}]: unknown } : unknown)) : T)>): () => void; <_C extends never = never>(valid: Submit<T>): () => void };
export declare function useForm<T extends Values = (Values & { [key: string & {}]: unknown })>(): { onSubmit: OnSubmit<T> };

// `import.meta.env`, with a key that is an alias, beside a request for an imitation of `import.meta`.
type EnvKey = string;
export interface Env extends Record<EnvKey, unknown> { MODE: string }
declare global { interface ImportMeta { readonly env: Env } }
export interface FakeMeta extends ImportMeta { path: string }
export declare function evaluate(options: { meta: () => FakeMeta }): void;

// kept addCommand: input
// kept debounce: any-function
// kept debounce: input
// kept Value: alias
// kept putItem.Item: user-built
// kept Shape: user-built
// kept Entry.get: overloaded
// kept Values: bound
