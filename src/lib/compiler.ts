import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type * as Common from "@ts-morph/common";
import { readJsonObject } from "../config/json.js";
import type { Config } from "../config/schema.js";
import { settingsFor } from "../config/settings.js";
import type { Profile } from "../../transforms/catalogue.js";
import { ancestorsOf, isWithin, realPath } from "../discover/paths.js";
import { UserError } from "../errors.js";
import type { InputFile, InputPackage, Settings } from "../plan/contract.js";
import type { Survey, SurveyedPackage } from "../run/survey.js";
import { hashOf } from "../text/hash.js";

export const BUNDLED_ROOT = "/bundled-library";
const LEADING_NOTICE = /^\/\*![^]*?\*\//;

export function licenceNoticeOf(text: string): string | undefined {
  return LEADING_NOTICE.exec(text)?.[0];
}

export function mainLibraryOf({ packages }: Survey): SurveyedPackage | undefined {
  return packages.find(({ found }) => found.kind === "standard-library");
}

/** The library of the compiler that `npx tsc` runs in `folder`, which in a workspace may not be the main one. */
export function nearestLibraryOf(survey: Survey, folder: string): SurveyedPackage | undefined {
  const [compiler] = ancestorsOf(folder)
    .filter((above) => isWithin(survey.project.root, above))
    .flatMap((above) => realPath(`${above}/node_modules/typescript`) ?? []);
  const version = compiler && readJsonObject(`${compiler}/package.json`)?.version;
  const libraries = survey.packages.filter(({ found }) => found.kind === "standard-library");
  return (
    libraries.find(({ found }) => found.root === `${compiler}/lib`) ??
    libraries.find(({ found }) => found.version === version) ??
    libraries[0]
  );
}

/** Asking for the library outranks `include` and `exclude`, which only say what is rewritten in place. */
export function librarySettings(installed: SurveyedPackage | undefined, config: Config, profile?: Profile): Settings {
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
  const { getLibFiles, ts } = require("@ts-morph/common") as typeof Common;
  // ts-morph minifies the library's files, comments and all, but keeps the same notice on the compiler itself.
  const compiler = path.join(path.dirname(require.resolve("@ts-morph/common")), "typescript.js");
  const notice = licenceNoticeOf(fs.readFileSync(compiler, "utf8"));
  if (notice === undefined) throw new UserError(`${compiler} has no licence notice.`, "Reinstall soundly-typed.");

  const files = getLibFiles().map(({ fileName, text }) =>
    inMemory(`${BUNDLED_ROOT}/${path.posix.basename(fileName)}`, `${notice}\n${text}`),
  );
  const identity = { name: "typescript", version: ts.version, root: BUNDLED_ROOT, manifestHash: "" };
  return { ...identity, kind: "standard-library", files };
}

export function inMemory(file: string, text: string): InputFile {
  return { path: file, source: file, hash: hashOf(text), size: Buffer.byteLength(text), text };
}
