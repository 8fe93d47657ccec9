export type Params = { [key: string]: any };
export type Fields = Record<string, any>;
export type Query = Fields;
export declare function navigate(params: Params, query?: Query): void;
export declare function current(): (Params & { [key: string & {}]: unknown });
export declare function search(): Promise<(Query & { [key: string & {}]: unknown }) | null>;
export declare function watch(listener: (params: (Params & { [key: string & {}]: unknown })) => void): void;
export declare class Shape { userData: Record<string, any>; constructor(name?: string) }
export declare class Route { constructor(url: string); params: (Params & { [key: string & {}]: unknown }); data: Record<string, unknown>; history: (Params & { [key: string & {}]: unknown })[]; extras?: Params }
export interface Link { params: Params }
export declare function follow(link: Link): void;

// kept Params.[]: user-built
// kept Fields: user-built
// kept Shape.userData: user-built
