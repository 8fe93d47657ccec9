export interface Class<T = any> { new (...args: any[]): T }
export type Provider<T = any> = Class<T> | string;
export declare function guarded(): Class<any>;
export declare function logged(): new (...args: any[]) => any;
export declare function provide(provider: Provider): void;
export interface Pool<T = unknown> { new (): T[] }
export declare const Pool: Pool;
export declare function useContainer(container: { get(someClass: unknown): unknown }): void;

// kept Class: class
// kept Class.new(): input
// kept Provider: class
// kept guarded: class
// kept logged: input
// kept logged: class
