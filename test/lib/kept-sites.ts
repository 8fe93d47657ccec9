import { groupBy } from "../../src/base/collections.js";
import type { KeptSite } from "../../src/engine/model/contract.js";

/** Past this many sites, a reason is a rule of thumb and not a decision, and they are only counted. */
const MOST_NAMED = 150;
const WIDTH = 120;

/** A package of `diff --json` as counts, then the names of the kept sites by reason. */
export function describeSites({ name, version, closed, kept, diffs }) {
  const counts = Object.keys(closed).map(
    (transform) => `${transform}: ${closed[transform]} closed, ${kept[transform]} kept`,
  );
  const sites = diffs.flatMap((file) => file.kept);
  const groups = [...groupBy<string, KeptSite>(sites, ({ transform, reason }) => `${transform}, ${reason}`)];
  const sections = groups.sort(byKey).map(([heading, members]) => {
    const names = members.map((site) => site.name);
    return `${heading}: ${names.length}\n${names.length > MOST_NAMED ? "" : wrapped(byDeclaration(names))}`;
  });
  return `${name} ${version}\n${counts.join("\n")}\n\n${sections.join("\n")}`;
}

/** `Map.get` and `Map.has` give `Map{get,has}`. */
function byDeclaration(names: string[]) {
  const groups = groupBy(new Set(names.toSorted()), (name) => name.split(".")[0]);
  return [...groups].map(([outer, inner]) =>
    inner.length === 1 ? inner[0] : `${outer}{${inner.map((name) => name.slice(outer.length + 1))}}`,
  );
}

function wrapped(words: string[]) {
  const lines = [" "];
  for (const word of words) {
    if (lines.at(-1).length > 1 && lines.at(-1).length + word.length >= WIDTH) lines.push(" ");
    lines[lines.length - 1] += ` ${word}`;
  }
  return `${lines.join("\n")}\n`;
}

function byKey([left], [right]) {
  return left < right ? -1 : 1;
}
