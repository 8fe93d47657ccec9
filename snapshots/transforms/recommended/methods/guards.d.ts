export interface Row { id: number }
export interface Query { limit?: number; order?: "up" | "down"; pick?: (row: Row) => { kind: "keep" } }
export type Callback = (row: Row) => void;

export declare class Table {
  static open(name: string): Table;
  insert<_S = unknown>(row: Row & ({} extends keyof _S ? never : unknown), note?: (string | null) & ({} extends keyof _S ? never : unknown)): void;
  select<_S = unknown>(query: Query & ({} extends keyof _S ? never : unknown)): Row[];
  tag<_S = unknown>(names: Set<string> & ({} extends keyof _S ? never : unknown), when: Promise<"now" | "later"> & ({} extends keyof _S ? never : unknown)): void;
  convert<T, _S = unknown>(value: T, format: ("csv" | "json") & ({} extends keyof _S ? never : unknown)): T;
  equals<_S = unknown>(other: unknown & ({} extends keyof _S ? never : unknown)): boolean;
  holds(row: object): row is Row;
  each(callback: Callback, ...ids: number[]): void;
  find(id: number): Row;
  find(name: string): Row;
  protected check<_S = unknown>(rows: readonly Row[] & ({} extends keyof _S ? never : unknown)): void;
  private secret;
}
export declare abstract class Signal<T> { last: T; abstract send<_S = unknown>(value: T & (({} extends keyof _S ? never : unknown) | void)): void }
export declare class Drain<in T> { pour<_S = unknown>(value: T & (({} extends keyof _S ? never : unknown) | void)): void }

export interface Hooks { beforeSave?<_S = unknown>(row: Row & ({} extends keyof _S ? never : unknown)): void }
export declare class Model {}
export interface Model extends Hooks {}

export interface Cursor { seek<_S = unknown>(row: Row & ({} extends keyof _S ? never : unknown)): void }
export declare const Cursor: new () => Cursor;

type Class<T> = new (...args: any[]) => T;
export interface Audited { audit<_S = unknown>(row: Row & ({} extends keyof _S ? never : unknown)): void }
export declare function withAudit<B extends Class<object>>(base: B): B & Class<Audited & { undo<_S = unknown>(row: Row & ({} extends keyof _S ? never : unknown)): void }>;

export interface Plugin { install: (table: Table) => void }
export declare function use(plugin: new () => Plugin): void;

export declare class Left { close<_S = unknown>(error?: Error & ({} extends keyof _S ? never : unknown)): void }
export declare class Right { close<_S = unknown>(error?: Error & ({} extends keyof _S ? never : unknown)): void }
export declare class Screen<P> { props: P; update<_S = unknown>(previous: Readonly<P>, tick: number & ({} extends keyof _S ? never : unknown)): void }
export declare function show(screen: Screen<any>): void;

export declare class Dialogs {
  confirm<T>(options: T[], kind?: "ask" | "warn"): T;
  inform<T>(options: T[]): T;
}

export type Glyph = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 13 | 14 | 15 | 16 | 17 | 18 | 19 | 20 | 21 | 22 | 23 | 24 | 25 | 26 | 27 | 28 | 29 | 30 | 31 | 32 | 33 | 34 | 35 | 36 | 37 | 38 | 39 | 40 | 41 | 42 | 43 | 44 | 45 | 46 | 47 | 48 | 49 | 50 | 51 | 52 | 53 | 54 | 55 | 56 | 57 | 58 | 59 | 60 | 61 | 62 | 63 | 64 | 65 | 66 | 67 | 68 | 69 | 70 | 71 | 72 | 73 | 74 | 75 | 76 | 77 | 78 | 79 | 80 | 81 | 82 | 83 | 84 | 85 | 86 | 87 | 88 | 89 | 90 | 91 | 92 | 93 | 94 | 95 | 96 | 97 | 98 | 99 | 100;
export declare class Icons {
  draw(glyph: Glyph): void;
}

// kept Table.open: static
// kept Table.holds: unguardable
// kept Table.each: unguardable
// kept Table.find: overloaded
// kept Class: bound
// kept show: input
// kept Dialogs.confirm: unguardable
// kept Dialogs.inform: unguardable
// kept Icons.draw: unguardable
