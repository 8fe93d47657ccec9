// How a place can become a check at run time, as plain data. Offsets are those of the text that the user wrote.
import type { Patch, Range } from "../../../transforms/contract.js";
import type { Span } from "../../program/frameworks/translation.js";
import type { Place } from "../place.js";
import type { Shape } from "../shapes/shape.js";

/** The check goes around an expression. */
export interface Wrap {
  kind: "wrap";
  /** What is replaced, and the part of it that gives the value. */
  whole: Range;
  value: Range;
  /** Absent for a value that is there at once. A stream's operators come from its package. */
  later?: { by: "promise" } | { by: "stream"; package: string };
}

/** The check is a statement of its own. */
export interface Statement {
  kind: "statement";
  /** It follows this offset, or else becomes the first statement of a function whose body is this expression. */
  at: number | Range;
  indent: string;
  subject: string;
  /** Such as `const user`. */
  declares?: string;
}

export interface Check {
  shape: Shape;
  /** For the name of a schema of its own, such as `body`. */
  name: string;
  /** The type to annotate that schema with. Absent where the uses gave the shape, or the holder's type vouches for it. */
  type?: string;
  /** Set when the value is a member of what is checked, as `data` is of a response. */
  key?: string | number;
  site: Wrap | Statement;
}

export interface Plan {
  checks: Check[];
  /** What else changes, such as a type argument that becomes `unknown`. */
  patches: Patch[];
}

export interface Checkable {
  place: Place;
  /** How to check the value. A string says why no check can be written, and what to do. */
  plan: Plan | string;
  /** The statements that use the value. */
  uses: Span[];
  /** The marks that the value has come through. */
  marks: Span[];
  /** The expressions that the value or a part of it has reached. */
  reached: Span[];
  /** Set where no type is written: whether the code relies on the value, and whether that is `any` after the rewrite too. */
  inferred?: { isRead: boolean; isStillAny: boolean };
}
