export interface Require { (id: string): any; resolve: (id: string) => string }
export declare const load: Require;
export declare function require(path: string): any;
export declare function readFile(path: string): unknown;

// kept Require.(): own-value
// kept require: own-value
