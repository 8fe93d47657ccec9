import fs from "node:fs";
import { UserError } from "../base/errors.js";
import { whyGivenUp } from "../base/wording.js";
import { decode } from "../base/text/encoding.js";
import { hashOf } from "../base/text/hash.js";
import { withoutMarker } from "../base/text/marker.js";
import type { InputPackage, Settings } from "../engine/model/contract.js";
import { readOriginal } from "../engine/model/input-files.js";
import { cacheFor } from "../install/cache-folders.js";
import type { Inventory, InspectedPackage } from "../install/inventory.js";
import { editedFileWarnings, lostOriginalsError } from "../install/obstacles.js";
import type { PlanningOptions } from "../install/options.js";
import { inputOf } from "../install/planning.js";
import { BUNDLED_ROOT, bundledLibrary } from "./compiler.js";
import { libNameOf } from "./names.js";
import type { SoundLibrary } from "./results.js";

/** The originals of an installed library, or without one the bundled compiler's. */
export function originalLibrary(root: string, installed: InspectedPackage | undefined): InputPackage {
  if (!installed) return bundledLibrary();
  const lost = lostOriginalsError(root, installed.files);
  if (lost) throw lost;
  const [edited] = editedFileWarnings(root, installed.files);
  if (edited) throw new UserError(edited.message, "Then run again.");
  return inputOf(installed);
}

/** Runs the transforms over a standard library. The `context` packages stay as they are, and must compile beside it. */
export async function planLibrary(
  root: string,
  library: InputPackage & { settings: Settings },
  context: InputPackage[],
  options: PlanningOptions,
): Promise<SoundLibrary> {
  const { plan } = await import("../engine/plan.js");
  const planned = await plan({
    projectRoot: root,
    packages: [library, ...context],
    cache: cacheFor(root, options),
    onProgress: options.onProgress,
  });
  const outcome = planned.outcomeOf(library);
  const { files, withdrawnFor } = outcome;
  const skipped = files.find((file) => file.skipped !== undefined);
  if (skipped)
    throw new UserError(`${skipped.path} ${skipped.skipped}.`, "Reinstall TypeScript, or upgrade soundly-typed.");
  if (withdrawnFor !== undefined) {
    throw new UserError(
      `The library of TypeScript ${library.version} cannot be rewritten, because ${whyGivenUp(outcome)}.`,
      "Upgrade soundly-typed, or report this.",
    );
  }

  const outputs = new Map(files.map(({ path, output }) => [path, output && decode(output)]));
  return {
    compiler: { version: library.version, source: library.root === BUNDLED_ROOT ? "bundled" : "installed" },
    profile: library.settings.profile,
    texts: byLibName(library.files, (file) => (outputs.get(file.path) ?? readOriginal(file)).text),
  };
}

/** A library that `rewrite` has done in place, exactly as `tsc` reads it. */
export function readRewrittenLibrary({ found, files }: InspectedPackage, { profile }: Settings): SoundLibrary {
  return {
    compiler: { version: found.version, source: "installed" },
    profile,
    texts: byLibName(files, ({ path }) => withoutMarker(decode(fs.readFileSync(path)).text)),
  };
}

/** What a standard library is compiled beside. */
export function contextOf({ packages }: Inventory): InspectedPackage[] {
  return packages.filter(({ found }) => found.kind !== "standard-library");
}

/** The package with its rewritten files taken for the originals. */
export function asOnDisk(inspected: InspectedPackage): InputPackage {
  const files = inspected.files.map((file) => {
    if (file.condition !== "rewritten") return file;
    const bytes = fs.readFileSync(file.path);
    return { ...file, source: file.path, hash: hashOf(bytes), size: bytes.length };
  });
  return inputOf({ ...inspected, files });
}

function byLibName<File extends { path: string }>(files: File[], textOf: (file: File) => string): Map<string, string> {
  return new Map(
    files.flatMap((file) => {
      const name = libNameOf(file.path);
      return name === undefined ? [] : [[name, textOf(file)]];
    }),
  );
}
