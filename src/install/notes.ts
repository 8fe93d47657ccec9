import { groupBy } from "../base/collections.js";
import { listSome } from "../base/wording.js";
import { needsOf } from "../project/importable/needs.js";
import type { Inventory } from "./inventory.js";
import type { Job } from "./jobs.js";
import type { Note } from "./results.js";

/** Names the files of the project because of which the rewrite closes less in these packages. */
export function notesOn({ project, discovery }: Inventory, jobs: Job[]): Note[] {
  const lax = needsOf(project, discovery).allowsImplicitAny;
  const open = jobs.filter(({ settings }) => settings?.isForDevelopment);
  const byImporter = [...groupBy(open, ({ coverage }) => coverage!.developer!)].map(([file, some]): Note => {
    const packages = [...new Set(some.map(({ found }) => found.name))];
    const message = `\`any\` stays in ${listSome(packages)}, which only tests and tools import, such as ${file}.`;
    return { file, packages, message };
  });
  const message = `\`any\` stays in the parameters of some callbacks, since ${lax} has noImplicitAny off.`;
  return [...(lax ? [{ file: lax, message }] : []), ...byImporter];
}
