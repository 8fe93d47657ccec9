export type Listener<E> = ((event: E) => void) | { handleEvent: (event: E) => void };
export interface HasListeners<E> { listen: (type: string, listener: Listener<E> | null) => void }
export declare function eventsOf<E>(target: HasListeners<E>): E[];

export interface SocketLike { send: (data: string | number[]) => void }
export declare function wrap(socket: SocketLike): void;

export interface Feeder { feed: (food: string | number) => void }
export declare function hire(feeder: Feeder): void;

export interface Widget { (): { on?: (type: string, callback: (event: string) => void) => void } }
export declare function mount(widget: Widget): void;

