import { isWithin, realPath } from "../discover/paths.js";
import { UserError } from "../errors.js";

/** Where a project's manifest, originals and lock are. */
export function stateFolderOf(root: string): string {
  return `${root}/node_modules/.soundly-typed`;
}

/** Through a linked node_modules, both the packages and the saved state would be another project's. */
export function requireOwnNodeModules(root: string): void {
  const real = realPath(`${root}/node_modules`);
  if (real === undefined || isWithin(root, real)) return;
  throw new UserError(
    `${root}/node_modules is a link to ${real}, which is outside the project and is never written.`,
    "Run in the project that owns that folder, or give this one an install of its own.",
  );
}
