// Names and wording only: reports read this file, and must not pay for loading the compiler.
import type { About } from "./about.js";
import any from "./any/about.js";
import enums from "./enums/about.js";
import methods from "./methods/about.js";

export const PROFILES = ["recommended", "strict"] as const;
export type Profile = (typeof PROFILES)[number];

/** The built-in transforms, by the names of their folders. Where two change the same range, the earlier wraps the later. */
export const TRANSFORMS = { methods, any, enums };
export type TransformName = keyof typeof TRANSFORMS;
export const TRANSFORM_NAMES = Object.keys(TRANSFORMS) as TransformName[];

/** Gives `undefined` for the name of a plug-in. */
export function aboutTransform(name: string): About | undefined {
  return Object.hasOwn(TRANSFORMS, name) ? TRANSFORMS[name as TransformName] : undefined;
}

type ModeOf<Transform> = Transform extends { modes: infer Modes } ? keyof Modes : never;
/** Each transform is on, off, or in one of its own modes. */
export type TransformSettings = { [Name in TransformName]: boolean | ModeOf<(typeof TRANSFORMS)[Name]> };

const GENERAL_REASONS = {
  configured: "the configuration keeps it",
  "needed-by": "another declaration stops compiling without it",
  "package-withdrawn": "no smaller set of edits left the package compiling",
  mended: "it was written so that an edit to another package could stand",
  merged: "it merges with a declaration that cannot change with it",
  "plug-in": "a plug-in replaces the same text",
  "standard-library": "everyday code relies on this part of the standard library",
  "too-complex": "its type, or one that it inherits from, is too large to verify",
  wildcard: "it matches types and describes no value",
} as const;

/** Why a site was left as it was. */
export type Reason =
  keyof typeof GENERAL_REASONS | { [Name in TransformName]: keyof (typeof TRANSFORMS)[Name]["reasons"] }[TransformName];

export const REASONS = Object.assign(
  {},
  GENERAL_REASONS,
  ...Object.values(TRANSFORMS).map(({ reasons }) => reasons),
) as Record<Reason, string>;
