export type Params = { [key: string]: any };
export type Fields = Record<string, any>;
export type Query = Fields;
export declare function navigate(params: Params, query?: Query): void;
export declare function current(): { [_K in keyof Params]: unknown };
export declare function search(): Promise<{ [_K in keyof Query]: unknown } | null>;
export declare function watch(listener: (params: { [_K in keyof Params]: unknown }) => void): void;
export declare class Route { params: { [_K in keyof Params]: unknown }; data: Record<string, unknown>; history: { [_K in keyof Params]: unknown }[]; extras?: Params }
export interface Link { params: Params }
export declare function follow(link: Link): void;

// kept Params.[]: user-built
// kept Fields: user-built
