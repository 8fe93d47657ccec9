// A place is where a value enters the user's code. It is plain data: its readers may run another compiler than its finder.
import type { Span } from "../program/frameworks/translation.js";
import type { Edition } from "../project/config/check-rules.js";

export interface DataSource {
  package: string;
  /** A dotted name, such as `Request.body`. */
  declaration: string;
}

/** A way of delivering values that limits what they can be. */
export type Medium = "json" | "environment";

/** Where a value comes from. */
export interface Entry {
  /** The user's code that takes it in. Absent where a framework made that code up. */
  span?: Span;
  /** Absent for a value that the project typed as `any` itself. */
  source?: DataSource;
  /** Every declaration on its way, and the types that those name. To `keep` any of them is to accept the value. */
  through: DataSource[];
  /** Whether a mark lies on its way. */
  isMarked: boolean;
  /** The last of the user's declarations on its way that says `any`. */
  wrapper?: Span & { name: string };
  medium?: Medium;
}

interface Located extends Span {
  /** The same range in the file's syntax tree, which for a component is that of its translation. */
  inTree: [start: number, end: number];
  entry: Entry;
}

/** The code writes a type, and nothing checks it. */
export interface ClaimPlace extends Located {
  form: "claim";
  /** As a message shows it. */
  type: string;
  /** The part of the type that its source cannot deliver. The path is empty for the value itself. */
  impossible?: { path: string; type: string };
  /** The edition of `check` that added this kind of claim, where that is later than the rule's own. */
  since?: Edition;
  /** Set when something checks the value after all, or nothing gets it. */
  isHarmless?: boolean;
}

/** The code uses a value that is still `any`. */
export interface ReadPlace extends Located {
  form: "read";
  /** Where in the packages that `any` may be written, the likeliest first. */
  lines: { file: string; line: number }[];
  /** Whether the call that gives it was given outside data. */
  isFedFromOutside: boolean;
}

/** `adopt` has noted that the value is trusted. */
export interface MarkPlace extends Located {
  form: "mark";
  /** False for a mark on a callback, an enum or a value of the project's own. */
  isOutside: boolean;
}

export type Place = ClaimPlace | ReadPlace | MarkPlace;
