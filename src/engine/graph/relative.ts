import { posix } from "node:path";

export function isRelative(specifier: string): boolean {
  return /^\.\.?(?:\/|$)/.test(specifier);
}

/** The declaration file that a relative specifier means, by the compiler's rules, without touching the disk. */
export function resolveRelative(
  importer: string,
  specifier: string,
  exists: (path: string) => boolean,
): string | undefined {
  const target = posix.join(posix.dirname(importer), specifier).replace(/\/$/, "");
  const [, stem, format] = /^(.*?)(?:\.d)?\.([cm]?)[jt]sx?$/.exec(target) ?? [];
  const byExtension = stem === undefined ? [] : [`${stem}.d.${format}ts`];
  const asFile = /(?:^|\/)\.{0,2}$/.test(specifier) ? [] : [`${target}.d.ts`];
  return [...byExtension, ...asFile, posix.join(target, "index.d.ts")].find(exists);
}
