import fs from "node:fs";
import { UserError } from "../../base/errors.js";
import { relativePath, unlessMissing } from "../../base/paths.js";
import { choose } from "../../base/validate.js";
import { BUNDLE_SIGNATURE, contentsOf, renderBundle } from "../../standard-library/bundle.js";
import { HOSTS, isEdition, resolveLibName, stemOf } from "../../standard-library/names.js";
import type { LibResult, SoundLibrary } from "../../standard-library/results.js";
import { changeFiles } from "../../store/file-set.js";
import { outputFolderPath } from "../../store/output-folder.js";

export function bundleFolder(root: string, cwd: string, given: string): string {
  const folder = outputFolderPath(cwd, given);
  if (/(^|\/)node_modules\/[^.]/.test(relativePath(root, folder))) {
    throw new UserError(
      `--out ${given} is among the installed packages, where a rewrite would take the bundles for one.`,
      "Name a folder outside node_modules, or use --install.",
    );
  }
  return folder;
}

/** The bundles that `--lib` asks for. Without it: every edition that can go with a host, and the hosts. */
export function chooseBundles(asked: string[], available: string[], version: string): string[] {
  const whole = available.filter((name) => isEdition(name) || HOSTS.includes(name));
  if (asked.length === 0) return whole.filter((name) => name !== "es5");
  const names = asked.map((given) => {
    const name = resolveLibName(given, available);
    if (name === undefined)
      throw new UserError(`TypeScript ${version} has no library "${given}".`, choose(given, whole));
    // A host's bundle holds its iterators, so a tsconfig's `lib` list can be passed as it is.
    return HOSTS.includes(stemOf(name)) && name.endsWith("iterable") ? stemOf(name) : name;
  });
  return [...new Set(names)];
}

export function writeBundles(
  root: string,
  folder: string,
  names: string[],
  library: SoundLibrary,
): Pick<LibResult, "bundles" | "filesWritten"> & { texts: string[] } {
  const bundles = names.map((name) => {
    const file = `${folder}/${name}.sound.lib.d.ts`;
    const libs = contentsOf(name, library);
    return { name, file, libs, text: renderBundle(name, libs, library), earlier: earlierBundle(file) };
  });
  const changed = bundles.filter(({ text, earlier }) => text !== earlier);
  changeFiles(changed.map(({ file, text, earlier }) => ({ file, bytes: text, earlier: () => earlier })));
  return {
    bundles: bundles.map(({ name, file, libs }) => ({ name, path: relativePath(root, file), libs })),
    texts: bundles.map(({ text }) => text),
    filesWritten: changed.length,
  };
}

function earlierBundle(file: string): string | undefined {
  const stats = unlessMissing(() => fs.lstatSync(file));
  if (!stats) return undefined;
  const text = stats.isFile() ? fs.readFileSync(file, "utf8") : "";
  if (text.includes(BUNDLE_SIGNATURE)) return text;
  throw new UserError(`${file} exists and is not a bundle.`, "Move it, or give --out another folder.");
}
