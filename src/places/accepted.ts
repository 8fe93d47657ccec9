// Which places the project, or a convention of the rewrite, has accepted.
import type { Reason } from "../../transforms/catalogue.js";
import { isNamedWithin } from "../../transforms/dotted-names.js";
import { lazy } from "../base/collections.js";
import { relativePath } from "../base/paths.js";
import type { Config } from "../project/config/schema.js";
import { settingsFor } from "../project/config/settings.js";
import { readManifest } from "../store/manifest.js";
import type { Entry, ReadPlace } from "./place.js";

/** Why the last rewrite left the `any` behind a read. Absent if it has not seen that declaration. */
export type ReasonOf = (read: ReadPlace) => Reason | undefined;

/** With these reasons, the rewrite says that the value is the user's own. */
const OWN_VALUES: Reason[] = ["own-value", "stand-in", "any-function", "class", "generated"];
/** Reasons for a kept `any` that follow from the project's own choices, so a read of it is not reported. */
const CHOSEN: Reason[] = ["configured", "development"];

/** Whether the configuration keeps a declaration that a value came through. */
export function isKept({ through }: Entry, config: Config): boolean {
  return through.some(({ package: name, declaration }) =>
    settingsFor({ name, aliases: [] }, config)?.keep.some((kept) => isNamedWithin(declaration, kept)),
  );
}

export function isAcceptedRead(read: ReadPlace, reason: Reason | undefined, config: Config): boolean {
  const { entry, isFedFromOutside } = read;
  const isLeftOut = !settingsFor({ name: entry.source!.package, aliases: [] }, config)?.transforms.any;
  if (entry.isMarked || isLeftOut || isKept(entry, config)) return true;
  return !!reason && (CHOSEN.includes(reason) || (OWN_VALUES.includes(reason) && !isFedFromOutside));
}

/** The manifest is opened at the first question. */
export function reasonsIn(root: string): ReasonOf {
  const byFile = lazy(() => {
    const records = Object.values(readManifest(root).manifest?.packages ?? {});
    return new Map(records.flatMap(({ outcome }) => Object.entries(outcome?.keptAny ?? {})));
  });
  return ({ lines }) =>
    lines
      .flatMap(({ file, line }) => {
        const kept = Object.entries(byFile().get(relativePath(root, file)) ?? {});
        return kept.flatMap(([reason, keptLines]) => (keptLines.includes(line) ? (reason as Reason) : []));
      })
      .find((reason) => reason !== "alias");
}
