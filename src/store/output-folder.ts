import fs from "node:fs";
import path from "node:path";
import fse from "fs-extra";
import { UserError } from "../base/errors.js";
import { writing } from "../base/file-errors.js";
import {
  ancestorsOf,
  entriesOf,
  isFolder,
  isWithin,
  joinPath,
  realPath,
  relativePath,
  unlessMissing,
} from "../base/paths.js";
import { OUTPUT_FOLDER_MARK } from "../project/discover/found.js";
import { removeFile, writeAtomically } from "./atomic.js";

/** The real path of the folder that `--out` names, which need not exist yet. */
export function outputFolderPath(cwd: string, given: string): string {
  if (given === "") throw new UserError("--out is empty.", "Name a folder.");
  const named = joinPath(path.resolve(cwd, given));
  const existing = ancestorsOf(named).find((above) => realPath(above)) ?? named;
  if (!isFolder(existing)) throw new UserError(`--out ${given}: ${existing} is not a folder.`, "Name another folder.");
  return joinPath(realPath(existing) ?? existing, relativePath(existing, named));
}

/** The folder of `--out`. It replaces what an earlier run wrote there, and nothing else. */
export class OutputFolder {
  readonly #root: string;
  readonly #madeFolders = new Set<string>();

  /** Refuses at once if writing the `planned` paths would overwrite a file of the user's. */
  constructor(root: string, planned: string[]) {
    this.#root = root;
    if (fs.existsSync(`${root}/${OUTPUT_FOLDER_MARK}`)) return;
    const taken = planned.find((file) => unlessMissing(() => fs.lstatSync(file)));
    if (taken) throw new UserError(`${taken} exists and would be overwritten.`, "Give --out a new or empty folder.");
  }

  /** Only a folder that holds nothing else is marked as ours. */
  create(): void {
    if (entriesOf(this.#root).length > 0) return;
    writing(this.#root, () => fse.outputFileSync(`${this.#root}/${OUTPUT_FOLDER_MARK}`, "Written by soundly-typed.\n"));
  }

  write(file: string, bytes: Buffer): void {
    this.#makeFolderFor(file);
    writeAtomically(file, bytes);
  }

  link(link: string, target: string): void {
    if (!fs.existsSync(target)) return;
    this.#makeFolderFor(link);
    writing(link, () => {
      removeFile(link);
      // Windows lets any user make a junction, but not a symbolic link.
      fs.symlinkSync(path.relative(path.dirname(link), target), link, "junction");
    });
  }

  #makeFolderFor(file: string): void {
    const folder = path.dirname(file);
    if (this.#madeFolders.has(folder)) return;
    if (folder !== this.#root) this.#makeFolderFor(folder);
    writing(folder, () => fse.ensureDirSync(folder));
    if (!isWithin(this.#root, realPath(folder) ?? folder)) {
      throw new UserError(`${folder} is a link that leads out of ${this.#root}.`, "Give --out a new or empty folder.");
    }
    this.#madeFolders.add(folder);
  }
}
