import { EDITIONS, LATEST_EDITION, RULE_NAMES, RULES, type Edition, type RuleName } from "./check-rules.js";

/** Rules to turn on or off. One that is not named follows the edition. */
export type RuleSwitches = Partial<Record<RuleName, boolean>>;

/** What can differ from folder to folder. */
export interface RuleSettings {
  /** Kinds of finding that are newer than this are only notices. The default is the first edition. */
  edition?: Edition;
  rules?: RuleSwitches;
  /** Makes `excess-property` follow an object literal through a variable. */
  excessThroughVariables?: boolean;
}

/** The configuration's `check` key. Paths are relative to the configuration's folder. */
export interface CheckSettings extends RuleSettings {
  /** Settings by folder or glob. Where several match a file, the later one wins. */
  folders?: Record<string, RuleSettings>;
  baseline?: string;
}

export const DEFAULT_BASELINE = "soundly-typed.baseline.json";

/** The `check` key for a project that is starting out: every kind of finding that this version knows fails the run. */
export const NEW_PROJECT_CHECK_SETTINGS: CheckSettings = { edition: LATEST_EDITION };

const RULE_SETTINGS_PROPERTIES = {
  edition: {
    description: 'Kinds of finding that are newer than this edition are only notices. The default is "1".',
    type: "string",
    enum: EDITIONS,
  },
  rules: {
    description: "Rules to turn on (true) or off (false). One that is not named follows the edition.",
    type: "object",
    additionalProperties: false,
    properties: Object.fromEntries(
      RULE_NAMES.map((name) => [name, { description: `Reports ${RULES[name].summary}.`, type: "boolean" } as const]),
    ),
  },
  excessThroughVariables: {
    description: "Makes excess-property follow an object literal through a variable. Off by default.",
    type: "boolean",
  },
} as const;

export const CHECK_SCHEMA = {
  description: "Settings of `soundly-typed check`.",
  type: "object",
  additionalProperties: false,
  properties: {
    ...RULE_SETTINGS_PROPERTIES,
    folders: {
      description: "Settings by folder or glob. Where several match a file, the later one wins.",
      type: "object",
      additionalProperties: { type: "object", additionalProperties: false, properties: RULE_SETTINGS_PROPERTIES },
    },
    baseline: { description: `The file of accepted findings. The default is ${DEFAULT_BASELINE}.`, type: "string" },
  },
} as const;
