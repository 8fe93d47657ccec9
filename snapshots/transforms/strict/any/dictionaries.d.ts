export type Params = { [key: string]: unknown };
export type Fields = Record<string, unknown>;
export type Query = Fields;
export declare function navigate(params: Params, query?: Query): void;
export declare function current(): { [_K in keyof Params]: unknown };
export declare function search(): Promise<{ [_K in keyof Query]: unknown } | null>;
export declare function watch(listener: (params: { [_K in keyof Params]: unknown }) => void): void;
export declare class Shape { userData: Record<string, unknown>; constructor(name?: string) }
export declare class Route { constructor(url: string); params: { [_K in keyof Params]: unknown }; data: Record<string, unknown>; history: { [_K in keyof Params]: unknown }[]; extras?: Params }
export interface Link { params: Params }
export declare function follow(link: Link): void;

