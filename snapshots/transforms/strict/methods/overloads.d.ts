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

// kept Timer.set: input
