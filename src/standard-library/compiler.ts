import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type * as Common from "@ts-morph/common";
import type { Profile } from "../../transforms/catalogue.js";
import { UserError } from "../base/errors.js";
import { hashOf } from "../base/text/hash.js";
import { bundledLibraryFiles } from "../engine/model/bundled-library.js";
import type { InputFile, InputPackage, Settings } from "../engine/model/contract.js";
import type { Inventory, InspectedPackage } from "../install/inventory.js";
import { findInstalledCompiler } from "../program/installed-compiler.js";
import type { Config } from "../project/config/schema.js";
import { settingsFor } from "../project/config/settings.js";

export const BUNDLED_ROOT = "/bundled-library";
const LEADING_NOTICE = /^\/\*![^]*?\*\//;

export function licenceNoticeOf(text: string): string | undefined {
  return LEADING_NOTICE.exec(text)?.[0];
}

export function mainLibraryOf({ packages }: Inventory): InspectedPackage | undefined {
  return packages.find(({ found }) => found.kind === "standard-library");
}

/** The library of the compiler that `npx tsc` runs in `folder`, which in a workspace may not be the main one. */
export function nearestLibraryOf(inventory: Inventory, folder: string): InspectedPackage | undefined {
  const { root: compiler, version } = findInstalledCompiler(folder) ?? {};
  const libraries = inventory.packages.filter(({ found }) => found.kind === "standard-library");
  return (
    libraries.find(({ found }) => found.root === `${compiler}/lib`) ??
    libraries.find(({ found }) => found.version === version) ??
    libraries[0]
  );
}

/** Asking for the library outranks `include` and `exclude`, which only say what is rewritten in place. */
export function librarySettings(installed: InspectedPackage | undefined, config: Config, profile?: Profile): Settings {
  const named = installed?.found ?? { name: "typescript", aliases: [] };
  const settings = settingsFor(named, { ...config, include: undefined, exclude: undefined }, profile);
  if (settings) return settings;
  throw new UserError(
    'The configuration turns every transform off for "typescript", so its library would not change.',
    "Turn one on.",
  );
}

/** The library of the compiler that soundly-typed parses with, as files in memory. */
export function bundledLibrary(): InputPackage {
  const require = createRequire(import.meta.url);
  const { ts } = require("@ts-morph/common") as typeof Common;
  // ts-morph minifies the library's files, comments and all, but keeps the same notice on the compiler itself.
  const compiler = path.join(path.dirname(require.resolve("@ts-morph/common")), "typescript.js");
  const notice = licenceNoticeOf(fs.readFileSync(compiler, "utf8"));
  if (notice === undefined) throw new UserError(`${compiler} has no licence notice.`, "Reinstall soundly-typed.");

  const files = bundledLibraryFiles().map(({ file, read }) =>
    inMemory(`${BUNDLED_ROOT}/${file}`, `${notice}\n${read()}`),
  );
  const identity = { name: "typescript", version: ts.version, root: BUNDLED_ROOT, packageJsonHash: "" };
  return { ...identity, kind: "standard-library", files };
}

export function inMemory(file: string, text: string): InputFile {
  return { path: file, source: file, hash: hashOf(text), size: Buffer.byteLength(text), text };
}
