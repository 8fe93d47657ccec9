// @ts-nocheck Missing annotations are errors under noImplicitAny.
export declare const registry;
export declare const version = "1";
export declare function lookup(name);
export declare function each(visit: (item, ...rest) => void): void;
export interface Entry { value; extra?; describe(); format(width: number) }
export declare class Box { content; constructor(content); set size(value); private lid; }

