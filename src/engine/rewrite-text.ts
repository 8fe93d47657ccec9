import type { Profile, TransformName, TransformSettings } from "../../transforms/catalogue.js";
import { UserError } from "../base/errors.js";
import { hashOf } from "../base/text/hash.js";
import { withDefaults, type InputPackage, type KeptSite, type Site } from "./model/contract.js";
import { plan } from "./plan.js";

export interface RewriteTextOptions {
  /** `recommended` unless given. */
  profile?: Profile;
  /** Each is on unless set to false. */
  transforms?: Partial<TransformSettings>;
  /** Declarations to leave alone, by dotted name. */
  keep?: string[];
}

/** `rewriteText` runs no plug-ins. */
export type TextSite = Site<TransformName>;
export type KeptTextSite = KeptSite<TransformName>;

export interface RewriteTextResult {
  text: string;
  closed: TextSite[];
  kept: KeptTextSite[];
}

/** Rewrites and verifies one declaration file in memory, against the bundled standard library. Imports stay unresolved. */
export async function rewriteText(text: string, options: RewriteTextOptions = {}): Promise<RewriteTextResult> {
  const { profile = "recommended", transforms = {}, keep = [] } = options;
  const path = "/text/index.d.ts";
  const input: InputPackage = {
    name: "the text",
    version: "",
    root: "/text",
    kind: "library",
    files: [{ path, source: path, text, hash: hashOf(text), size: Buffer.byteLength(text) }],
    packageJsonHash: "",
    settings: {
      profile,
      keep,
      transforms: withDefaults(transforms),
    },
  };
  const { outcomeOf } = await plan({ packages: [input], threads: 0 });
  const { output, skipped, closed, kept } = outcomeOf(input).files[0]!;
  if (skipped !== undefined)
    throw new UserError(`The text ${skipped}.`, "Pass the text of a declaration file that tsc accepts.");
  return { text: output?.toString() ?? text, closed: closed as TextSite[], kept: kept as KeptTextSite[] };
}
