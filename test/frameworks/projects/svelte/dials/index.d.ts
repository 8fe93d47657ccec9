/* eslint-disable @typescript-eslint/no-explicit-any -- The `any` is a hole for the rewrite to close. */
import type { Component, Snippet, SvelteComponent } from "svelte";

interface DialProps {
  value?: number;
  onturn?: (value: number) => void;
  label?: Snippet<[value: number]>;
}

export declare const Dial: Component<DialProps, { reset(to?: number): void; savedState(): any }, "value">;
export type Dial = ReturnType<typeof Dial>;

export declare class Gauge extends SvelteComponent<{ level: number }, { full: CustomEvent<number> }> {
  flash(times: number): void;
}
