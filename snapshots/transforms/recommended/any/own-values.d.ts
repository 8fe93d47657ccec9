// Results that are made of the caller's own values.
export declare function merge(...parts: object[]): any;
export declare function useChoices(): { labelOf: (choice: any) => any };
export declare function snapshot(part?: object): unknown;
export declare function required(): (value: any) => { message: string; args: any } | undefined;
export declare function decodePacket(packet: any): unknown;
export declare function send(body: any): Promise<unknown>;
export declare function connect(options: any): { last(): unknown };
export declare function pipeline<Row = unknown>(stages: object[]): { rows: Row[] };
export declare function findOne(filter: object): unknown;
export declare class Cache {
  get(key: any): unknown;
}

// Translations.
export declare class TranslateService {
  instant<_S = unknown>(key: string & ({} extends keyof _S ? never : unknown)): any;
}
export declare function t(key: string): any;
export declare class TranslateClient {
  detect<_S = unknown>(text: string & ({} extends keyof _S ? never : unknown)): unknown;
}

// A component's props.
export interface ListProps {
  items?: any[];
  empty?: any;
  format?: (row: string) => unknown;
  onMessage?: { <Unknown>(..._: never): unknown; <Unknown>(message: { body: Unknown }): void };
}
export declare function list(props: ListProps): void;

// Holders that start empty.
export interface Cell<T> {
  value: T | undefined;
}
export declare function cell<T = any>(): Cell<T>;
export interface Signal<T = any, S = T> {
  get value(): T;
  set value(next: S);
}
export type ShallowSignal<T = any, S = T> = Signal<T, S> & { shallow?: true };
export interface Codec<Out = any, In = Out> {
  read: () => Out;
  write: (value: In) => void;
}
export declare function signal<T>(value: T): Signal<T>;
export declare function signal<T = any>(): Signal<T | undefined>;
export declare function createQueue<T = unknown>(size: number): Cell<T>;
export declare function createFeed<T = unknown>(url: string): Cell<T>;
export declare function createConsumer<T = unknown>(onMessage: (message: T) => void): Cell<T>;
export declare function useReply<T = unknown>(): Cell<T>;

export type Done = (code: number) => void;
export declare class Dialog {
  readonly closed: { subscribe: (done: Done) => void } | Done | any;
  readonly result: string | unknown;
}

// The application's components.
export type PageProps<Data = any> = { data: Data };
export declare class ComponentHandle<T> {
  readonly instance: T;
}
export declare class Modal {
  get componentInstance(): any;
  readonly result: Promise<unknown>;
}
export declare class TestRequest {
  request: { body: any };
}
export declare function outlet(): ComponentHandle<any>;
export declare class WidgetFixture {
  element: any;
}

// What a test injects, and what a schema leaves open on request.
export interface Response {
  json: <T = any>() => T;
}
export declare function inject(url: string): Response;
export interface SchemaAny {
  output: any;
}
export declare function loose(): SchemaAny;

// The platform under an application.
export interface Application<TServer = any> {
  server(): TServer;
}
export declare function start(): Application;

// kept merge: own-value
// kept useChoices.labelOf: input
// kept useChoices.labelOf: own-value
// kept required: input
// kept required.args: own-value
// kept decodePacket: input
// kept send: input
// kept connect: input
// kept Cache.get: input
// kept TranslateService.instant: own-value
// kept t: own-value
// kept ListProps.items: own-value
// kept ListProps.empty: own-value
// kept cell: own-value
// kept Signal: invariant
// kept ShallowSignal: invariant
// kept Codec: invariant
// kept signal: own-value
// kept Dialog.closed: wiring
// kept PageProps: own-value
// kept Modal.componentInstance: own-value
// kept TestRequest.request.body: own-value
// kept outlet: own-value
// kept WidgetFixture.element: own-value
// kept Response.json: own-value
// kept SchemaAny.output: own-value
// kept Application: own-value
