import { RULE_NAMES, RULES, type RuleName } from "./check-rules.js";

/** Rules to turn on or off. One that is not named keeps its setting, which starts as on. */
export type RuleSwitches = Partial<Record<RuleName, boolean>>;

/** What can differ from folder to folder. */
export interface RuleSettings {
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

const RULE_SETTINGS_PROPERTIES = {
  rules: {
    description: "Rules to turn on (true) or off (false). All start as on.",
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
