import fs from "node:fs";
import { onceUnlocked } from "../base/file-errors.js";
import { relativePath } from "../base/paths.js";
import { hashOf } from "../base/text/hash.js";
import { MARKER_FORMAT, readMarker, undone } from "../base/text/marker.js";
import type { InputFile } from "../engine/model/contract.js";
import type { FoundPackage } from "../project/discover/found.js";
import { digestOf, type Stamped } from "../project/discover/stamp.js";
import type { PackageRecord } from "./manifest.js";
import { readVerified, savedPathOf } from "./originals.js";

/** Far over what the planner accepts, and not worth the memory to hash. */
const LARGEST_READ = 256 * 1024 * 1024;

/** A file as it is on disk. `source`, `hash` and `size` describe its original, where that is known. */
export interface InspectedFile extends InputFile, Stamped {
  /**
   * - `edited`: rewritten, then changed by something else.
   * - `lost`: rewritten, with no way back to its original.
   */
  condition: "original" | "rewritten" | "edited" | "lost";
  /** The hash of the rewritten bytes, when the condition is `rewritten`. */
  output?: string;
  /** The saved original that a marker of format 1 names. */
  saved?: string;
  /** It is `lost` only to this version, which cannot read its marker. */
  isNewer?: boolean;
}

/** Finds out which files of a package are originals. With a record whose stamp still holds, it reads none of them. */
export function inspectPackage(root: string, found: FoundPackage, record?: PackageRecord): InspectedFile[] {
  const remembered = record && recall(found, record);
  if (remembered && stampOf(remembered) === record.stamp) return remembered;
  return found.files.map((file) => inspect(root, found, file));
}

/** Empty, and so never trusted, while a file needs attention or depends on a saved original. */
export function stampOf(files: InspectedFile[]): string {
  const isUnsettled = files.some(({ condition, saved }) => condition === "edited" || condition === "lost" || saved);
  return isUnsettled ? "" : digestOf(files);
}

function recall(found: FoundPackage, record: PackageRecord): InspectedFile[] | undefined {
  const files: InspectedFile[] = [];
  for (const { path, stamp } of found.files) {
    const known = record.files[relativePath(found.root, path)];
    if (!known) return undefined;
    const [hash, size, output] = known;
    files.push({ path, stamp, source: path, hash, size, condition: output ? "rewritten" : "original", output });
  }
  return files;
}

function inspect(root: string, { origin }: FoundPackage, { path, stamp }: Stamped): InspectedFile {
  const [size] = stamp;
  if (size > LARGEST_READ) return { path, stamp, source: path, hash: hashOf(`${size}`), size, condition: "original" };
  const bytes = onceUnlocked(() => fs.readFileSync(path));
  const asItIs = (condition: InspectedFile["condition"], saved?: string): InspectedFile => {
    return { path, stamp, source: path, hash: hashOf(bytes), size: bytes.length, condition, saved };
  };
  // What is never written here is only context, whoever may have rewritten it.
  const marker = origin === "project" || origin === "shared" ? undefined : readMarker(bytes);
  if (!marker) return asItIs("original");
  if (marker.format > MARKER_FORMAT) return { ...asItIs("lost"), isNewer: true };

  const { input: hash } = marker;
  const saved = marker.format === 1 ? savedPathOf(root, origin, hash) : undefined;
  if (!marker.body) return asItIs("edited", saved);
  const original = saved ? readVerified(saved, hash) : undone(marker);
  if (!original) return asItIs("lost");
  // With a hash that no rewrite has, a file of format 1 counts as stale, and the next run gives it its own undo.
  const output = saved ? `1,${marker.output}` : marker.output;
  return { path, stamp, source: saved ?? path, hash, size: original.length, condition: "rewritten", output, saved };
}
