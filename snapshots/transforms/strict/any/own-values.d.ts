// Results that are made of the caller's own values.
export declare function merge(...parts: object[]): unknown;
export declare function useChoices(): { labelOf: (choice: any) => unknown };
export declare function snapshot(part?: object): unknown;
export declare function required(): (value: any) => { message: string; args: unknown } | undefined;
export declare function decodePacket(packet: any): unknown;
export declare function send(body: any): Promise<unknown>;
export declare function connect(options: any): { last(): unknown };
export declare function pipeline<Row = unknown>(stages: object[]): { rows: NoInfer<Row>[] };
export declare function findOne(filter: object): unknown;
export declare class Cache {
  get(key: any): unknown;
}

// Translations.
export declare class TranslateService {
  instant<_S = unknown>(key: string & ({} extends keyof _S ? never : unknown)): unknown;
}
export declare function t(key: string): unknown;
export declare class TranslateClient {
  detect<_S = unknown>(text: string & ({} extends keyof _S ? never : unknown)): unknown;
}

// A component's props.
export interface ListProps {
  items?: unknown[];
  empty?: unknown;
  format?: (row: string) => unknown;
  onMessage?: (message: { body: unknown }) => void;
}
export declare function list(props: ListProps): void;

// Holders that start empty.
export interface Cell<T> {
  value: T | undefined;
}
export declare function cell<T = unknown>(): Cell<NoInfer<T>>;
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
export declare function signal<T = unknown>(): Signal<NoInfer<T> | undefined>;
export declare function createQueue<T = unknown>(size: number): Cell<NoInfer<T>>;
export declare function createFeed<T = unknown>(url: string): Cell<NoInfer<T>>;
export declare function createConsumer<T = unknown>(onMessage: (message: T) => void): Cell<T>;
export declare function useReply<T = unknown>(): Cell<NoInfer<T>>;

export type Done = (code: number) => void;
export declare class Dialog {
  readonly closed: { subscribe: (done: Done) => void } | Done | any;
  readonly result: string | unknown;
}

// The application's components.
export type PageProps<Data = unknown> = { data: Data };
export declare class ComponentHandle<T> {
  readonly instance: T;
}
export declare class Modal {
  get componentInstance(): unknown;
  readonly result: Promise<unknown>;
}
export declare class TestRequest {
  request: { body: unknown };
}
export declare function outlet(): ComponentHandle<unknown>;
export declare class WidgetFixture {
  element: unknown;
}

// What a test injects, and what a schema leaves open on request.
export interface Response {
  json: <T = unknown>() => NoInfer<T>;
}
export declare function inject(url: string): Response;
export interface SchemaAny {
  output: unknown;
}
export declare function loose(): SchemaAny;

// The platform under an application.
export interface Application<TServer = unknown> {
  server(): TServer;
}
export declare function start(): Application;

// kept useChoices.labelOf: input
// kept required: input
// kept decodePacket: input
// kept send: input
// kept connect: input
// kept Cache.get: input
// kept Signal: invariant
// kept ShallowSignal: invariant
// kept Codec: invariant
// kept Dialog.closed: wiring
