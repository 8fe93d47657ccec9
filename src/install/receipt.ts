import { joinPath } from "../base/paths.js";
import { hashOf } from "../base/text/hash.js";
import { toolBuild, toolVersion } from "../base/tool.js";
import { discover, type Discovery } from "../project/discover/discover.js";
import type { SourceMemo } from "../project/discover/own-files.js";
import type { Project } from "../project/discover/project.js";
import { digestOf, stamped, type Stamped } from "../project/discover/stamp.js";
import { needsOf } from "../project/importable/needs.js";
import { manifestPathOf, originalsFolderOf, readStored, receiptPathOf } from "../store/stored.js";
import type { Intent } from "./intent.js";
import type { RewriteResult } from "./results.js";

/**
 * The last run's answer, under a key of everything that it depended on. Most runs have nothing to do, and with this
 * they find that out without opening the manifest or loading the code that writes.
 */
export interface Receipt {
  key: string;
  loose: string[];
  /** Absent, like the next, in the receipts of earlier releases. */
  memo?: SourceMemo;
  /** The packages that the sources import. */
  imported?: string[];
  result: RewriteResult;
}

export interface ReceiptCheck {
  /** Absent when there was no receipt to check. */
  discovery?: Discovery;
  /** Present when nothing has changed. */
  result?: RewriteResult;
}

export function readReceipt(root: string): Receipt | undefined {
  const stored = readStored<Receipt>(receiptPathOf(root));
  return stored.state === "valid" ? stored.content : undefined;
}

export function checkReceipt(project: Project, intent: Intent): ReceiptCheck {
  const receipt = readReceipt(project.root);
  if (!receipt) return {};
  const loose = receipt.loose.map((location) => joinPath(project.root, location));
  const discovery = discover(project, loose, receipt.memo);
  const files = discovery.packages.flatMap((found) => found.files);
  const isTidy = discovery.packages.every(({ origin, leftovers }) => origin === "shared" || leftovers.length === 0);
  const isSame = isTidy && keyOf({ project, discovery }, files, intent) === receipt.key;
  return { discovery, result: isSame ? receipt.result : undefined };
}

/** `files` are those of the discovered packages, with the stamps that they have now. */
export function keyOf(
  { project, discovery }: { project: Project; discovery: Discovery },
  files: Stamped[],
  intent: Intent,
): string {
  const [{ root }, { packages, layout }] = [project, discovery];
  const state = [manifestPathOf(root), originalsFolderOf(root, "installed"), originalsFolderOf(root, "loose")];
  const identities = packages.map(({ location, origin, heldBack, packageJsonHash }) => [
    location,
    heldBack ?? origin,
    packageJsonHash,
  ]);
  const stamps = [digestOf(files), digestOf(state.map(stamped))];
  return hashOf(
    JSON.stringify([toolVersion(), toolBuild(), intent, needsOf(project, discovery), layout, identities, stamps]),
  );
}
