// Every run asks whether `lib --install` was used, so this file loads nothing heavy.
import fs from "node:fs";
import { installedReplacements } from "../project/discover/replacement-packages.js";
import { stateFolderOf } from "../store/stored.js";

export function replacementRecordPathOf(root: string): string {
  return `${stateFolderOf(root)}/lib-packages.json`;
}

/** npm removes packages that it did not install, and then only the record shows that they are wanted. */
export function wantsReplacements(root: string): boolean {
  return fs.existsSync(replacementRecordPathOf(root)) || installedReplacements(root).ours.length > 0;
}
