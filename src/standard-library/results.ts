import type { Profile } from "../../transforms/catalogue.js";
import type { Warning } from "../base/warning.js";

/** What `lib` returns, and prints with `--json`. Paths are relative to `root` and have forward slashes. */
export interface LibResult {
  root: string;
  /** Whose library it is. `bundled` is the compiler that soundly-typed parses with, for a project that has none. */
  compiler: { version: string; source: "installed" | "bundled" };
  profile: Profile;
  /** Files that this run wrote. One that was right already does not count. */
  filesWritten: number;
  /** Empty without `out`. `libs` are the compiler's own libraries that a bundle stands in for. */
  bundles: { name: string; path: string; libs: string[] }[];
  /** Empty without `install`. */
  packages: { name: string; path: string }[];
  warnings: Warning[];
}

/** One compiler's standard library after the transforms. */
export interface SoundLibrary {
  compiler: LibResult["compiler"];
  profile: Profile;
  /** By the name that a tsconfig uses, such as `dom.iterable`. Each starts with the upstream licence notice. */
  texts: Map<string, string>;
}
