import { hashOf } from "../../base/text/hash.js";
import { withoutModuleFormat } from "../../base/text/twin-text.js";
import { resolveRelative } from "./relative.js";

const RELATIVE_SPECIFIER = /["'](\.{1,2}(?:\/[^"'\n]*)?)["']/g;

/**
 * Maps each file that repeats another, in its text and in everything that it imports, to the first of its kind.
 * Packages often ship the same declarations two or four times, and each set needs analysing once.
 */
export function findTwins(texts: Map<string, string>): Map<string, string> {
  let classes = new Map([...texts].map(([file, text]) => [file, hashOf(withoutModuleFormat(text))]));
  let count = new Set(classes.values()).size;
  if (count === texts.size) return new Map();

  // `x.d.cts` may say `export =` where `x.d.ts` says `export default`. To those who import them, they are the same.
  const plainFormatOf = (file: string): string => {
    const plain = file.replace(/\.d\.[cm]ts$/, ".d.ts");
    return texts.has(plain) ? plain : file;
  };
  const importsOf = (file: string, text: string): string[] =>
    [...text.matchAll(RELATIVE_SPECIFIER)].map(([, specifier = ""]) =>
      plainFormatOf(resolveRelative(file, specifier, (path) => texts.has(path)) ?? ""),
    );
  const imports = new Map([...texts].map(([file, text]) => [file, importsOf(file, text)]));

  // Split the classes by what their files import, until none splits.
  for (let previous = 0; count !== previous; count = new Set(classes.values()).size) {
    previous = count;
    const known = classes;
    const names = new Map<string, string>();
    classes = new Map(
      [...imports].map(([file, targets]) => {
        const signature = [file, ...targets].map((path) => known.get(path)).join();
        if (!names.has(signature)) names.set(signature, String(names.size));
        return [file, names.get(signature)!];
      }),
    );
  }

  const firsts = new Map<string, string>();
  const twins = new Map<string, string>();
  for (const [file, kind] of classes) {
    const first = firsts.get(kind);
    if (first === undefined) firsts.set(kind, file);
    else twins.set(file, first);
  }
  return twins;
}
