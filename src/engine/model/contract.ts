import { TRANSFORM_NAMES, type Profile, type Reason, type TransformSettings } from "../../../transforms/catalogue.js";
import type { Patch } from "../../../transforms/contract.js";

/** All paths here are absolute, with links resolved and forward slashes. */
export interface InputFile {
  path: string;
  /** The original, or a rewrite that carries it in its marker. Read it only through `readOriginal`. */
  source: string;
  /** `hashOf` the original bytes. */
  hash: string;
  size: number;
  /** The original itself, for a file that exists only in memory. */
  text?: string;
}

export interface Settings {
  profile: Profile;
  transforms: TransformSettings;
  /** Declarations to leave alone, by the name that a `Site` has. A name also covers everything inside it. */
  keep: string[];
  /** Declarations in which no convention keeps an `any`. Absent when there are none. */
  close?: string[];
  /** Only tests and the settings of tools import the package, so its `any`s stay. */
  isForDevelopment?: true;
  /** Absent when there are none, as in manifests from before there were plug-ins. */
  plugins?: PluginFile[];
}

export interface PluginFile {
  /** Relative to the project. */
  file: string;
  /** Changes with its code. */
  hash: string;
}

export interface InputPackage {
  name: string;
  version: string;
  root: string;
  /**
   * - `library`: an ordinary package, or a loose file or folder.
   * - `standard-library`: one compiler's `lib.*.d.ts` files, with their folder as `root`.
   * - `project`: the user's own files that declare globals or augment modules. They may be `.ts` sources.
   */
  kind: "library" | "standard-library" | "project";
  files: InputFile[];
  /** `hashOf` the package.json, which decides how imports of the package resolve. Empty when there is none. */
  packageJsonHash: string;
  /** In a DefinitelyTyped checkout: the folders that some names mean to it, such as `i18next/v2` for `i18next`. */
  paths?: Record<string, string>;
  /** Absent for a package that is read as context and must stay as it is. */
  settings?: Settings;
  /**
   * For a package without settings: which of its statements are verified, and so can veto other packages' edits.
   * `heirs` are those that inherit from an edited declaration or merge with one. The default is all.
   */
  checked?: "heirs" | "nothing";
  /**
   * The files that the project can import, if not all. An error in any other file does not withdraw an edit to these.
   */
  importable?: Set<string>;
}

/** What a compile can have in place of the DOM library. */
export type OtherHost = "none" | "webworker";

/** The packages, and what decides where their imports lead. */
export interface Install {
  /** The first `standard-library` is the project's main compiler. With none, the bundled one stands in. */
  packages: InputPackage[];
  /** A folder whose subfolders import each other by name, like DefinitelyTyped's `types`. */
  typesRoot?: string;
  /** The folder whose `node_modules/@types` a `/// <reference types>` is looked up in first. Plug-ins are found from it. */
  projectRoot?: string;
  /** The sets of export conditions to verify under, beside none at all. The default is `node` alone. */
  conditionSets?: string[][];
  /** The host libraries to verify beside, as well as the DOM. The default is all. */
  otherHosts?: OtherHost[];
  /** The bytes of memory that the run may use. The default is what the machine allows. */
  memory?: number;
  /** Collects garbage early and drops trees that may be needed again, which costs some time. */
  savesMemory?: boolean;
}

export interface PlanInput extends Install {
  /** Whether a tsconfig of the project has `noImplicitAny` off. */
  allowsImplicitAny?: boolean;
  /** Absent to run without a cache. */
  cache?: { directories: string[]; isReadOnly?: boolean };
  /** The executable of TypeScript 7, which speeds up verification; `false` for none. The default is the tool's own. */
  nativeChecker?: string | false;
  /** Checks every statement in full in every round. Tests hold the shortcuts of verification against this. */
  checksEverything?: boolean;
  /** How many threads to use at most; 0 stays on the calling thread. The result is the same. */
  threads?: number;
  onProgress?: (progress: Progress) => void;
}

export interface Progress {
  stage: "analyse" | "propose" | "verify";
  done: number;
  total: number;
  /** The name of the package that is being worked on, if it is just one. */
  package?: string;
}

/** What one package may use only so much of. */
export type Limit = "time" | "memory";

/** Every transform that `chosen` does not name is on. */
export function withDefaults(chosen: Partial<Settings["transforms"]> = {}): Settings["transforms"] {
  return Object.fromEntries(TRANSFORM_NAMES.map((name) => [name, chosen[name] ?? true])) as Settings["transforms"];
}

/** A hole in a declaration file. */
export interface Site<Name extends string = string> {
  /** The name of a built-in transform or of a plug-in. */
  transform: Name;
  /** The declaration's dotted name inside its module, such as `Shelter.adopt`. */
  name: string;
  /** In the original text, from 1. */
  line: number;
}

export interface KeptSite<Name extends string = string> extends Site<Name> {
  reason: Reason;
  /** Names the declaration that needed it, where there is one. */
  detail?: string;
  /** The id of the convention that keeps it, which `close` can overrule. */
  convention?: string;
}

/** A closed site, with what closes it. The patches are in offsets of the original text. */
export interface PatchedSite extends Site {
  patches: Patch[];
}

export interface FileOutcome {
  path: string;
  /** The rewritten file, in the original's encoding. Absent when nothing changes. */
  output?: Buffer;
  /** Why the whole file was left alone, as the end of a sentence that starts with its name. */
  skipped?: string;
  closed: Site[];
  kept: KeptSite[];
  /** The closed sites with their patches, which may take reading the file. Absent when nothing changes. */
  patched?: () => PatchedSite[];
}

export interface PackageOutcome {
  files: FileOutcome[];
  /** Set when verification had to withdraw every edit of the package: the declaration or the limit that forced it. */
  withdrawnFor?: string;
  overran?: Limit;
  /** Entries of `Settings.keep` that matched a site, and of `Settings.close` that matched an edit. */
  matchedKeeps: string[];
}

export interface Plan {
  /** Equal for two runs exactly when `outcomeOf` is, so an unchanged package need not be rendered or written. */
  fingerprintOf: (input: InputPackage) => string;
  /** Renders one package from its originals. Call it a package at a time, and memory stays flat. */
  outcomeOf: (input: InputPackage) => PackageOutcome;
}
