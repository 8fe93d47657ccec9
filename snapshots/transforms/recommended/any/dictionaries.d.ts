export type Params = { [key: string]: any };
export type Fields = Record<string, any>;
export type Query = Fields;
export declare function navigate(params: Params, query?: Query): void;
export declare function current(): { [_K in keyof Params]: unknown };
export declare function search(): Promise<{ [_K in keyof Query]: unknown } | null>;
export declare function watch(listener: { <Unknown>(..._: never): unknown; <Unknown>(params: { [_K in keyof Params]: Unknown }): void }): void;
export declare class Shape { userData: Record<string, any>; constructor(name?: string) }
export declare class Route { constructor(url: string); params: { [_K in keyof Params]: unknown }; data: Record<string, unknown>; history: { [_K in keyof Params]: unknown }[]; extras?: Params }
export interface Link { params: Params }
export declare function follow(link: Link): void;

// kept Params.[]: user-built
// kept Fields: user-built
// kept Shape.userData: user-built
