export interface Incoming<Body = unknown> { body: Body }
export interface Handler<Body = unknown> { (request: Incoming<Body>): void }
export interface Middleware<Body = unknown> extends Handler<Body> {}
export type Fallback<Body = unknown> = (error: Error, request: { body: Body }) => void;
export type Either<Body = unknown> = Handler<Body> | Fallback<Body>;
export declare function use(handler: Handler): void;
export declare function route<Body = unknown>(...handlers: Handler<Body>[]): void;
export declare function mount(handler: Either): void;
export declare function remove(handler: Handler<any>): void;

export type Task<Input = any> = (job: Incoming<Input>) => void;
export declare function retry<T extends Task>(task: T): T;

// kept remove: wiring
// kept Task: wiring
