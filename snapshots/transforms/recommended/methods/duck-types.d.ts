export type Listener<E> = ((event: E) => void) | { handleEvent: (event: E) => void };
export interface HasListeners<E> { listen(type: string, listener: Listener<E> | null): void }
export declare function eventsOf<E>(target: HasListeners<E>): E[];

export interface SocketLike { send(data: string | number[]): void }
export declare function wrap(socket: SocketLike): void;

export interface Feeder { feed: (food: string | number) => void }
export declare function hire(feeder: Feeder): void;

export declare class Widget { $on(type: string, detail: number): void }
export declare function mount(widget: { $on?(type: string): void }): void;

// kept HasListeners.listen: duck-type
// kept SocketLike.send: duck-type
// kept Widget.$on: duck-type
// kept mount.$on: duck-type
