type Listener<Events, Name> = (...args: Name extends keyof Events ? Extract<Events[Name], unknown[]> : any[]) => void;
export declare class Relay<Events> {
  on<Name extends string>(name: Name, listener: Listener<Events, Name>): this;
}

// A component's defaults describe some of the props that users pass.
type Widget<Props, Defaults> = new () => { props: Partial<Defaults> & Omit<Props, keyof Defaults> };
export declare const Form: Widget<{ model?: Record<string, any>; title: string }, { model: Record<string, any> }>;

export declare function attempt<Args extends unknown[]>(args: Args, done: (fault: any, ...args: Args) => void): void;
export {};

type Trait = { state: { [key: string]: any } };
export declare function define<T extends Trait>(name: string, setUp: (instance: T) => void): T;

// kept Listener: wiring
// kept Relay.on: inspected
// kept Form.model: user-built
// kept attempt: wiring
// kept Trait.state.[]: user-built
