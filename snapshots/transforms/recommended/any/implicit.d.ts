// @ts-nocheck Missing annotations are errors under noImplicitAny.
export declare const registry: unknown;
export declare const version = "1";
export declare function lookup(name): unknown;
export declare function each(visit: { m(item: unknown, ...rest: unknown[]): void }["m"] & object): void;
export interface Entry { value: unknown; extra?: unknown; describe(): unknown; format: { (width: number): unknown; }; }
export declare class Box { content: unknown; constructor(content); set size(value); private lid; }

// kept lookup: input
// kept Box.new(): input
// kept Box.size: input
