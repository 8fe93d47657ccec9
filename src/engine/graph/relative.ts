import { posix } from "node:path";
import { joinPath } from "../../base/paths.js";

export function isRelative(specifier: string): boolean {
  return /^\.\.?(?:\/|$)/.test(specifier);
}

/** The declaration file that a relative specifier means, by the compiler's rules, without touching the disk. */
export function resolveRelative(
  importer: string,
  specifier: string,
  exists: (path: string) => boolean,
): string | undefined {
  const target = joinPath(posix.dirname(importer), specifier).replace(/\/$/, "");
  const extension = /\.([cm]?)[jt]sx?$/.exec(target);
  const stem = extension && target.slice(0, extension.index);
  // `./api.d.js` means `api.d.d.ts`, and `./api.d.ts` itself.
  const stems = stem === null ? [] : /\.d\.[cm]?ts$/.test(target) ? [stem.slice(0, -2)] : [stem];
  const byExtension = stems.map((one) => `${one}.d.${extension![1]}ts`);
  const asFile = /(?:^|\/)\.{0,2}$/.test(specifier) ? [] : [`${target}.d.ts`];
  // `./data.json` means `data.d.json.ts`.
  const ofOtherKind = !extension && /\.\w+$/.test(target) ? [target.replace(/\.\w+$/, ".d$&.ts")] : [];
  return [...byExtension, ...ofOtherKind, ...asFile, joinPath(target, "index.d.ts")].find(exists);
}
