import { lazy } from "../base/collections.js";
import { relativePath } from "../base/paths.js";
import { isNamedLikeTest } from "../base/test-files.js";
import { findOwnFiles } from "./discover/own-files.js";
import { sourcesAmong } from "./discover/sources.js";

/** Tells whether a file serves only tests: it is named like one, and is no part of the application. */
export function testSourcesIn(root: string): (file: string) => boolean {
  const application = lazy(() => {
    const { sources } = sourcesAmong(root, findOwnFiles(root, [root], [], {}).files, new Set());
    return new Set(sources.filter(({ role }) => role === "application").map(({ path }) => path));
  });
  return (file) => isNamedLikeTest(relativePath(root, file)) && !application().has(file);
}
