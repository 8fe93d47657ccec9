export interface Oven {
  bake: {
  /**
   * Bakes until done.
   * @deprecated Give the minutes.
   */ (dish: string): string;
  /** Bakes for a time. */
  (dish: string, minutes: number): number; };
  light?: { (on: boolean): void;
  (level: number): void; };
}
export interface Timer {
  set: ((seconds: number) => this) &
  (
  /** Rings at a time of day. */ (at: Date) => this) &
  (<T extends string>(preset: T, loud: any) => this); // the usual one
  readonly left: number;
  cancel(): void;
}
export interface Shelf { take: { (row: number): unknown; (name: string): unknown[]; }; }
export interface Recipe<T = unknown> { dish: T }
export interface Menu { add<T>(recipe: Recipe): NoInfer<T>; add<T, U>(recipe: Recipe, side: U): NoInfer<T>; remove: (name: string) => void }
export interface SetMenu extends Menu { add: { <T>(recipe: Recipe<T>): T; <T, U>(recipe: Recipe<T>, side: U): T; }; }

// kept Timer.set: input
// kept Menu.add: redeclared
