// A Dockerfile usually installs with only package.json and the lock file, and copies the rest afterwards. A rewrite at that
// point would miss the configuration and the project's own declarations, and could fail a build that passes elsewhere.
import fs from "node:fs";
import { isFolder } from "../base/paths.js";
import { awaitedPaths } from "../project/config/load.js";
import { readStored, stateFolderOf, toStored, waitingPathOf } from "../store/stored.js";

/** What a hook says if it must leave the originals. It leaves a note too, so that `status` can name the cause. */
export function waitForProject(root: string): string | undefined {
  const missing = awaitedPaths(root).filter((path) => !fs.existsSync(`${root}/${path}`));
  if (missing.length === 0) return undefined;
  if (isFolder(`${root}/node_modules`)) {
    fs.mkdirSync(stateFolderOf(root), { recursive: true });
    fs.writeFileSync(waitingPathOf(root), toStored({ missing }));
  }
  const advice = "Run `soundly-typed rewrite` once it is whole, or `soundly-typed init` if that has moved.";
  return `soundly-typed: Nothing was rewritten, since the project lacks ${missing.join(" and ")}. ${advice}`;
}

/** Why the last hook did nothing, if no rewrite has run since. */
export function whyHookWaited(root: string): string | undefined {
  const note = readStored<{ missing: string[] }>(waitingPathOf(root));
  if (note.state !== "valid") return undefined;
  return `The install ran without ${note.content.missing.join(" and ")}, as in a Dockerfile that copies package.json first, so its hook rewrote nothing.`;
}
