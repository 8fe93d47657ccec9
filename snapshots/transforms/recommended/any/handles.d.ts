export declare class Condition<T> { constructor(value: T); get value(): T }
export declare function oneOf<T>(values: T[]): Condition<any>;
export declare const isNull: () => Condition<any>;
export declare function not<T>(condition: Condition<T>): Condition<T>;
export type Where<Row> = { [K in keyof Row]?: Row[K] | Condition<Row[K]> };
export declare function count<Row>(where: Where<Row>): number;

export interface Order<T = any> { key: T }
export declare function ascending(): Order;
export declare function descending(): Order;
export declare function sortNames(order: Order<string>): void;

export interface Feed<T> { subscribe: (next: (value: T) => void) => void }
export declare function clicks(): Feed<unknown>;
export declare function keys(): Feed<unknown>;
export declare function print(feed: Feed<string>): void;

export interface Reply<T> { body: T }
export declare function get(url: string): Reply<unknown>;
export declare function post(url: string): Reply<unknown>;
export declare function show(reply: Reply<string>): void;

export interface Entry<T> { value: T }
export declare function first(): Entry<unknown>;
export declare function last(): Entry<unknown>;
export declare function remove(entry: Entry<any>): void;

// kept oneOf: handle
// kept isNull: handle
// kept Order: handle
// kept remove: input
