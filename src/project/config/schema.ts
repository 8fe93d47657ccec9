import { PROFILES, TRANSFORMS, type Profile, type TransformSettings } from "../../../transforms/catalogue.js";
import type { Schema } from "../../base/validate.js";
import type { PluginFile } from "../../engine/model/contract.js";
import { CHECK_SCHEMA, type CheckSettings } from "./check-settings.js";

export const SCOPES = ["importable", "imported"] as const;
export type Scope = (typeof SCOPES)[number];

export interface Override {
  profile?: Profile;
  transforms?: Partial<TransformSettings>;
  /** Declarations to leave alone, by the names that `diff` prints. */
  keep?: string[];
  /** Declarations whose `any` is closed, even where a convention would keep it. */
  close?: string[];
  /** Paths from the project's root, or package names. */
  plugins?: string[];
}

/** What soundly-typed.config.json, or the `soundly-typed` key of package.json, holds. */
export interface Config extends Omit<Override, "keep" | "close"> {
  $schema?: string;
  scope?: Scope;
  include?: string[];
  exclude?: string[];
  /** By package name or glob. Where several match, the later one wins and their lists add up. */
  overrides?: Record<string, Override>;
  check?: CheckSettings;
  /** In package.json only, where it may stand beside a configuration file. `loadConfig` leaves it out. */
  waitFor?: string[];
  /** Added by `loadConfig`, for each entry of a `plugins` list. So a changed plug-in is a changed configuration. */
  pluginFiles?: Record<string, PluginFile>;
}

const names = (description: string): Schema => ({
  description,
  type: "array",
  items: { type: "string", minLength: 1 },
});

const profile: Schema = {
  description: "How much to close. The default is recommended.",
  type: "string",
  enum: PROFILES,
};

const transforms: Schema = {
  description: "Transforms to turn on (true) or off (false). All start as on.",
  type: "object",
  additionalProperties: false,
  properties: Object.fromEntries(Object.entries(TRANSFORMS).map(([name, about]) => [name, settingOf(about)])),
};

function settingOf({ summary, modes }: { summary: string; modes?: Record<string, string> }): Schema {
  const description = `Gives ${summary}.`;
  if (!modes) return { description, type: "boolean" };
  const meanings = Object.entries(modes).map(([mode, meaning]) => `"${mode}" ${meaning}.`);
  return { description: [description, ...meanings].join(" "), enum: [true, false, ...Object.keys(modes)] };
}

/** `npm run schema` writes this to schema.json. */
export const CONFIG_SCHEMA: Schema = {
  description: "The configuration of soundly-typed.",
  type: "object",
  additionalProperties: false,
  properties: {
    $schema: { description: "Where editors find this schema.", type: "string" },
    profile,
    scope: {
      description:
        'What a plain rewrite covers: all that a listed dependency lets you import ("importable", the default), or what the project does import ("imported"), which is much quicker.',
      type: "string",
      enum: SCOPES,
    },
    include: names("Packages to rewrite, by name or glob. The default is all of them."),
    exclude: names("Packages to leave alone, by name or glob. It wins over include."),
    transforms,
    plugins: names("Transforms of your own, for every package: paths from the project's root, or package names."),
    overrides: {
      description: "Settings by package name or glob. Where several match, the later one wins.",
      type: "object",
      additionalProperties: {
        type: "object",
        additionalProperties: false,
        properties: {
          profile,
          transforms,
          keep: names("Declarations to leave alone, as `soundly-typed diff` names them. A name covers its members."),
          close: names("Declarations whose any is closed even where a convention would keep it, named as for keep."),
          plugins: names("Transforms of your own, for these packages only."),
        },
      },
    },
    check: CHECK_SCHEMA,
    waitFor: names("In package.json: the install hook leaves the originals until these paths exist. `init` sets it."),
  },
};
