import fs from "node:fs";
import { relativePath } from "../base/paths.js";
import { hashOf } from "../base/text/hash.js";
import type { InputFile } from "../engine/model/contract.js";
import type { FoundPackage } from "../project/discover/found.js";
import { digestOf, stamped, type Stamped } from "../project/discover/stamp.js";
import type { PackageRecord } from "./manifest.js";
import { readMarker } from "./marker.js";
import { readVerified, savedPathOf } from "./originals.js";

/** Far over what the planner accepts, and not worth the memory to hash. */
const LARGEST_READ = 256 * 1024 * 1024;

/** A file as it is on disk. `source`, `hash` and `size` describe its original, where that is known. */
export interface InspectedFile extends InputFile, Stamped {
  /**
   * - `edited`: rewritten, then changed by something else.
   * - `lost`: rewritten, and its saved original is missing or damaged.
   */
  condition: "original" | "rewritten" | "edited" | "lost";
  /** The hash of the rewritten bytes, when the condition is `rewritten`. */
  output?: string;
  /** The saved original that its marker names. */
  saved?: string;
}

/** Finds out which files of a package are originals. With a record whose stamp still holds, it reads none of them. */
export function inspectPackage(root: string, found: FoundPackage, record?: PackageRecord): InspectedFile[] {
  const remembered = record && recall(root, found, record);
  if (remembered && stampOf(remembered) === record.stamp) return remembered;
  return found.files.map((file) => inspect(root, found, file));
}

/** Empty, and so never trusted, while a file needs attention. */
export function stampOf(files: InspectedFile[]): string {
  if (files.some(({ condition }) => condition === "edited" || condition === "lost")) return "";
  return digestOf([...files, ...files.flatMap(({ saved }) => (saved ? [stamped(saved)] : []))]);
}

function recall(root: string, found: FoundPackage, record: PackageRecord): InspectedFile[] | undefined {
  const files: InspectedFile[] = [];
  for (const { path, stamp } of found.files) {
    const known = record.files[relativePath(found.root, path)];
    if (!known) return undefined;
    const [hash, size, output] = known;
    const saved = output && savedPathOf(root, found.origin, hash);
    files.push({
      path,
      stamp,
      source: saved ?? path,
      hash,
      size,
      condition: saved ? "rewritten" : "original",
      output,
      saved,
    });
  }
  return files;
}

function inspect(root: string, { origin }: FoundPackage, { path, stamp }: Stamped): InspectedFile {
  const [size] = stamp;
  if (size > LARGEST_READ) return { path, stamp, source: path, hash: hashOf(`${size}`), size, condition: "original" };
  const bytes = fs.readFileSync(path);
  const asItIs = (condition: InspectedFile["condition"], saved?: string): InspectedFile => {
    return { path, stamp, source: path, hash: hashOf(bytes), size: bytes.length, condition, saved };
  };
  // What is never written here is only context, whoever may have rewritten it.
  const marker = origin === "project" || origin === "shared" ? undefined : readMarker(bytes, path);
  if (!marker) return asItIs("original");

  const saved = savedPathOf(root, origin, marker.input);
  if (!marker.isIntact) return asItIs("edited", saved);
  const original = readVerified(saved, marker.input);
  if (!original) return asItIs("lost");
  const { input: hash, output } = marker;
  return { path, stamp, source: saved, hash, size: original.length, condition: "rewritten", output, saved };
}
