import type { ts } from "ts-morph";
import type { Lens } from "../../places/lens.js";
import type { Compiler } from "../../program/compiler.js";
import type { Span } from "../../program/frameworks/translation.js";
import type { Edit } from "../compare/declarations.js";

/**
 * Two checkers for one project, before and after the rewrite. They share the project's nodes. A package's nodes are
 * those of `before`.
 */
export interface Sides {
  ts: Compiler;
  /** Reads the original declarations. */
  before: ts.TypeChecker;
  after: ts.TypeChecker;
  /** `before`, for the code that `check` follows values with too. */
  lens: Lens;
  /** Whether a node is in a file that the user wrote. */
  isOwn: (node: ts.Node) => boolean;
  /** Where the user wrote a node, under the one name that a linked source is edited by. */
  ownSpanOf: (node: ts.Node) => Span | undefined;
  editsIn: (file: string) => Edit[];
}

/** One way in which an error comes about. */
export interface Lead {
  /** The nodes that carry the value, from where it enters the project to where it fails. */
  trail: [source: ts.Node, ...rest: ts.Node[]];
  /** The edits that changed its type. Empty if they were not found. */
  edits: Edit[];
  /** Whether the value is the one that the compiler underlines, and the edits are to the very declaration that it reads. */
  isCertain?: boolean;
  /** Set when the value is as it was, and what it is given to has become stricter. */
  clash?: Clash;
}

export interface Clash {
  /** What the value is given to, in the original declarations. */
  target: ts.Type;
  /** If the value is a function: the positions of the parameters that take less than they are given. */
  parameters: number[];
}
