import type { ts } from "ts-morph";
import type { Edition } from "../project/config/check-rules.js";
import type { Origin } from "./origin.js";

/** A type that is written for outside data. */
export interface Claim {
  /** Where the type is written. */
  node: ts.Node;
  type: ts.Type;
  origin: Origin;
  /** What has the type: an assertion, a call, or a parameter. */
  value: ts.Expression | ts.ParameterDeclaration;
  /** Set when the type is that of some members of a parameter, such as a request's `body`. */
  members?: { symbol: ts.Symbol; type: ts.Type }[];
  /** Set when its source can give that type, and others too: `form.get("avatar") as File`. */
  picks?: boolean;
  /** The edition of `check` that added this kind of claim, where that is later than the rule's own. */
  since?: Edition;
  /** Set when something checks the value after all, or nothing gets it. */
  isHarmless?: boolean;
}
