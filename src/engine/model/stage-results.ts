// What the stages hand each other. It is plain data, so it crosses threads and goes into the cache as it is.
import type { Reason } from "../../../transforms/catalogue.js";
import type { Effect, Patch, Range } from "../../../transforms/contract.js";
import type { KeptSite, Site } from "./contract.js";

/** Files of one package that compile together. Paths are relative to the package. */
export interface Part {
  /** `main`; a folder for older compilers; or, in a standard library, `es`, `dom` or `webworker`. */
  name: string;
  files: string[];
  /** The files that declare globals or ambient modules, which others see without importing them. */
  ambientFiles: string[];
  /** Module specifiers, and paths that leave the package. */
  imports: string[];
  /** By file: what it imports, what it names in `/// <reference types>`, and which modules it augments. */
  links: Record<string, [specifiers: string[], types: string[], augmented: string[]]>;
  /** Global names, and ambient modules in quotes. */
  declares: string[];
  /**
   * The global names, dotted, that change meaning if another package declares them too: a class or an alias would clash,
   * and a member of an interface would gain an overload.
   */
  owns: string[];
  /** The global interfaces that it declares with `extends`, and those that it declares with members. */
  givesBase: string[];
  givesMembers: string[];
  /** `Base.name`, for each member of a type that inherits from what may be a global. */
  redeclares: string[];
  /** Names that a file uses without declaring or importing them. */
  needs: string[];
  /** For a folder for older compilers: the range of their versions, such as `<=5.6`. */
  compilers?: string;
}

/** What syntax alone tells about a package. */
export interface Outline {
  parts: Part[];
  /** Files that repeat another, mapped to it. They are in no part, and get its edits. */
  twins: Record<string, string>;
  /** Files that are left alone, with the cause. */
  skipped: Record<string, string>;
  /** The entries of its `exports` and `imports` that depend on a condition such as `node`. */
  conditional: unknown[];
}

/** A part, and the units that it is compiled with. Numbers are indexes of units. */
export interface Scope {
  unit: number;
  /** Every unit that it can see, itself included. */
  closure: number[];
  /** Those whose ambient files are loaded. */
  ambient: number[];
  /** Names what the unit is not usually compiled with: another standard library, or a package that shares a global. */
  otherLibrary?: string;
  /** The global to which that package adds a member. Only its heirs are checked. */
  heirsOf?: Key;
  /** Export conditions under which its imports lead to other files than they usually do. */
  conditions?: string[];
  /** The only files with a `declare module` block that are loaded without being imported. The default is all. */
  augmenters?: string[];
}

/**
 * A declaration's name across programs: `pkg#Http.Client`, `"fs"#Stats`, or `#Promise` for a global.
 * It names no file, so the copies of a type that a package ships for each module format are treated alike.
 */
export type Key = string;

/** Ends the key of a variable or a function, which tells `var Array` from `interface Array`. */
export const VALUE_MARK = "=";

/** What other packages must know about one package's declarations before their own edits are final. */
export interface Facts {
  /** Types that a class can inherit from. */
  extendable: Key[];
  /** Its own types whose methods became properties because, for all it knows, no class can inherit from them. */
  sealed: Key[];
  inherits: [heir: Key, base: Key][];
  /** Members, variables, enums and defaults that other packages can declare too, each with the packages that are known to. */
  shared: Record<string, string[]>;
  /** The typed members of its loose views of other packages' objects, such as `Request.cookies`. */
  viewed: string[];
}

export interface ProposedEdit extends Site {
  /** Equal for edits that must be withdrawn together. */
  id: string;
  /** The declaration that holds it. */
  key: Key;
  effect: Effect;
  patches: Patch[];
  /** Set on a mend, which writes `any` into a dependant: the id of the other package's edit that can then stay. */
  spares?: string;
  /** It replaces a milder edit of the same site, and is not counted. */
  tightens?: boolean;
  /** For a plug-in's edit: the inside of one declaration, or what its module imports, declares or exports. */
  pluginChanges?: "declaration" | "module";
  merging?: { mergeKey: string; rule: "alone" | "together" };
}

export interface FileProposal {
  edits: ProposedEdit[];
  kept: KeptSite[];
}

/** Which enums a unit replaces by a union, and which it needs to remain real enums. */
export interface EnumFacts {
  /** The enums that the unit declares or takes, and treats as closed by name, with the names of their members. */
  byName: Record<Key, string[]>;
  /** In the project's unit: the enums that its initializers name. */
  sources: Key[];
  /** In the project's unit: the members that its initializers name through an import that was not followed. */
  sourceMembers: string[];
  /** The enums that the arguments of its decorators take. */
  decoratorArguments: Key[];
}

export interface Proposal {
  facts: Facts;
  enums?: EnumFacts;
  files: Record<string, FileProposal>;
  matchedKeeps: string[];
  /** Set when the compiler could not get through the unit. */
  failure?: string;
}

export function editsOf({ files }: Proposal): ProposedEdit[] {
  return Object.values(files).flatMap(({ edits }) => edits);
}

export function editIdsOf(proposal: Proposal): string[] {
  return editsOf(proposal).map(({ id }) => id);
}

export function emptyProposal(): Proposal {
  return { facts: { extendable: [], sealed: [], inherits: [], shared: {}, viewed: [] }, files: {}, matchedKeeps: [] };
}

/** A statement by its file and its offset in the original, with the declarations that it names. */
export interface Statement {
  file: string;
  start: number;
  keys: Key[];
  references: Key[];
  bases: Key[];
  obligations: Obligations;
  repeats?: Repeat[];
  /** Its types that are too complex to check, which verification reads as `any`. */
  elided?: Range[];
}

/** A type literal, and where the same text first stands in its file. */
export type Repeat = [start: number, end: number, first: number];

/** Counts the places where the compiler compares types in a way that an edit could upset. */
export interface Obligations {
  /** A type or a member against its bases. These are the slow ones, and the likeliest to fail. */
  withBases: number;
  /** The rest, such as a type argument against its constraint. */
  others: number;
}

export function countOf({ withBases, others }: Obligations): number {
  return withBases + others;
}

export interface Withdrawal {
  reason: Reason;
  detail?: string;
}

/** A statement that compiled, and does not with the edits. */
export interface Breakage {
  file: string;
  start: number;
  name: string;
  /** Set if the original is known to have no error there. */
  wasClean?: true;
  /** The edits to withdraw. Empty if it is left for the next round. */
  culprits: string[];
  /** Changes to the statement itself, which may let some of those edits stand. */
  mends: ProposedEdit[];
}

export interface VerifyTask {
  scope: Scope;
  /** What was broken in the round before. Absent in the first round. */
  broken?: Pick<Breakage, "file" | "start" | "wasClean">[];
  checksEverything?: boolean;
  /** An earlier run found that the native checker does not get through the package. */
  stallsNative?: boolean;
}

export interface Verdict {
  breakages: Breakage[];
  /** Set when the compiler could not get through the unit. */
  failure?: string;
  stalledNative?: true;
}
