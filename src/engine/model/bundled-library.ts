import { createRequire } from "node:module";
import { posix } from "node:path";
import type { getLibFiles } from "@ts-morph/common";
import type { Listed } from "./input-files.js";

/** The `lib.*.d.ts` files of the compiler that ts-morph bundles. Calling this loads that compiler. */
export function bundledLibraryFiles(): Listed[] {
  // An `import` would scan the package's three megabytes for exports.
  const common = createRequire(import.meta.url)("@ts-morph/common") as { getLibFiles: typeof getLibFiles };
  return common
    .getLibFiles()
    .map(({ fileName, text }) => ({ file: posix.basename(fileName), size: text.length, read: () => text }));
}
