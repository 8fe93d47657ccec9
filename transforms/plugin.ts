import type * as TsMorph from "ts-morph";
import type { Profile } from "./catalogue.js";

/** The default export of a file that the configuration lists in `plugins`. */
export interface Plugin {
  /** Its edits are counted and shown under this name. */
  name: string;
  /** Gets each declaration file as it was installed. It must not change the file, and its result is cached. */
  transform: (file: TsMorph.SourceFile, context: PluginContext) => readonly PluginEdit[];
}

/** Replaces one node, without the comments before it. It is verified, and can be withdrawn, alone. */
export interface PluginEdit {
  node: TsMorph.Node;
  text: string;
}

export interface PluginContext {
  /** The package that holds the file. The standard library is `typescript`. */
  package: { name: string; version: string };
  profile: Profile;
  /** The ts-morph that made the file, for `Node` and `SyntaxKind`. Another copy may number the kinds differently. */
  tsMorph: typeof TsMorph;
}
