type Listener<Events, Name> = (...args: Name extends keyof Events ? Extract<Events[Name], unknown[]> : unknown[]) => void;
export declare class Relay<Events> {
  on<Name extends string>(name: Name, listener: Listener<Events, Name>): this;
}

// A component's defaults describe some of the props that users pass.
type Widget<Props, Defaults> = new () => { props: Partial<Defaults> & Omit<Props, keyof Defaults> };
export declare const Form: Widget<{ model?: Record<string, unknown>; title: string }, { model: Record<string, unknown> }>;

export declare function attempt<Args extends unknown[]>(args: Args, done: (fault: unknown, ...args: Args) => void): void;
export {};

type Trait = { state: { [key: string]: unknown } };
export declare function define<T extends Trait>(name: string, setUp: (instance: T) => void): T;

// kept Relay.on: inspected
