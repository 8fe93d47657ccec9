import type { ts } from "ts-morph";
import type { Reason } from "../../transforms/catalogue.js";
import type { Lens } from "../places/lens.js";
import type { ClaimPlace, Entry, Place, ReadPlace } from "../places/place.js";
import type { Reader } from "../program/names.js";
import { nodeAt } from "../program/syntax.js";
import type { Edition } from "../project/config/check-rules.js";

export interface Context extends Reader {
  /** Sees the declarations as they were before any rewrite. It is made when it is first asked for. */
  original: () => Lens;
  /** The file's places. The reads are those that the project has not accepted. */
  claims: () => ClaimPlace[];
  reads: () => (ReadPlace & { reason?: Reason })[];
  /** The text that the user wrote, which for a component is not that of its tree. */
  read: (file: string) => string | undefined;
  compilerOptions: ts.CompilerOptions;
  authorOf: Lens["authorOf"];
  excessThroughVariables: boolean;
}

/** One place where a value of one type starts to be seen as another. */
export interface ValueFlow {
  /** Where a finding points. */
  node: ts.Node;
  source: ts.Type;
  target: ts.Type;
  /** The union that `target` was picked from, as the one member that takes the source. */
  wholeTarget?: ts.Type;
  /** The expression that yields the value. Absent for an override. */
  value?: ts.Expression;
  /** Set when the value is an argument, or a member of a literal that is one. */
  argument?: Argument;
  /** Set when the value is, or is a member of a literal that is, the result of a function with no return annotation. */
  isInferredResult?: boolean;
  /** Set for the result of a mock function, which is whatever a test says. */
  isOfMock?: boolean;
  /** Empty when the types are those of the value itself. Otherwise the way to the part of it that they describe. */
  path: readonly Step[];
}

export interface Argument {
  signature: ts.Signature;
  /** Absent for a rest parameter, and after a spread. */
  parameter?: ts.ParameterDeclaration;
  /** The way from the argument to the value, for a member of a literal. Undefined stands for a step with no name. */
  keys: readonly (string | undefined)[];
}

export type Step =
  /** `declaration` is the value's property, and `slot` the one that it fills. */
  | { kind: "property"; name: string; declaration?: ts.Declaration; slot?: ts.Declaration }
  | { kind: "parameter"; name: string }
  | { kind: "element" | "result" };

/** An edit that an editor can offer for a finding. */
export interface Suggestion {
  title: string;
  /** What to replace, in the file of the finding. */
  range: [start: number, end: number];
  text: string;
}

/** What a rule reports. It becomes a finding unless a comment or the baseline accepts it. */
export interface Hole {
  message: string;
  /** Where to point, if not at the node that the rule was given. */
  node?: ts.Node;
  suggestion?: Suggestion;
  /** The edition that added this kind of hole, where that is later than the rule's own. */
  since?: Edition;
  /** Marks a false alarm that an earlier version reported. It is no finding, but a comment that suppresses it is not stale. */
  isHarmless?: boolean;
  /** For a finding about an untyped value: where that entered. */
  entry?: Entry;
  /** For a finding about a callback: the parameter that it is about. */
  parameter?: ts.Node;
}

export function holeAt(file: ts.SourceFile, { inTree, entry }: Place): Required<Pick<Hole, "node" | "entry">> {
  return { node: nodeAt(file, ...inTree), entry };
}

export interface Rule {
  inFile?: (file: ts.SourceFile, context: Context) => (Hole & { node: ts.Node })[];
  inFlow?: (flow: ValueFlow, context: Context) => Hole[];
  /** Is given every node but the tokens. */
  atNode?: (node: ts.Node, context: Context) => Hole[];
}
