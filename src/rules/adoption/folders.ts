import path from "node:path";
import picomatch from "picomatch";
import { relativePath } from "../../base/paths.js";
import {
  EDITIONS,
  OPT_IN_RULES,
  RULE_EDITIONS,
  RULE_NAMES,
  RULES_FOR_TESTS,
  type Edition,
  type RuleName,
} from "../../project/config/check-rules.js";
import type { CheckSettings } from "../../project/config/check-settings.js";

export interface FileSettings {
  /** The rules that run. */
  rules: RuleName[];
  /** Whether a kind of finding is too new to fail the run. `since` is for a kind that is newer than its rule. */
  isNotice: (rule: RuleName, since: Edition | undefined) => boolean;
  excessThroughVariables: boolean;
}

/** Resolves the settings file by file, and remembers which entries of `folders` ever applied. */
export class FolderSettings {
  readonly #folders;
  readonly #matched = new Set<string>();

  constructor(
    private readonly settings: CheckSettings,
    private readonly root: string,
    private readonly isTest: (file: string) => boolean,
    private readonly allEditions = false,
  ) {
    this.#folders = Object.entries(settings.folders ?? {}).map(([pattern, overrides]) => {
      const folder = path.posix.join(pattern, ".").replace(/\/$/, "");
      const matchesGlob = picomatch([folder, `${folder}/**`], { dot: true });
      // Routers put brackets and parentheses in folder names, which a glob would misread.
      const matches = (file: string): boolean => folder === "." || file.startsWith(`${folder}/`) || matchesGlob(file);
      return { pattern, overrides, matches };
    });
  }

  of(file: string): FileSettings {
    const relative = relativePath(this.root, file);
    const applying = this.#folders.filter(({ matches }) => matches(relative));
    for (const { pattern } of applying) this.#matched.add(pattern);
    const layers = [this.settings, ...applying.map(({ overrides }) => overrides)].reverse();
    const switchOf = (name: RuleName): boolean | undefined => layers.map(({ rules }) => rules?.[name]).find(isSet);
    const edition = layers.map((layer) => layer.edition).find(isSet) ?? EDITIONS[0];
    const isTooNew = (since: Edition = EDITIONS[0]): boolean => EDITIONS.indexOf(since) > EDITIONS.indexOf(edition);
    const appliesTo = (name: RuleName): boolean =>
      !this.isTest(file) || RULES_FOR_TESTS.includes(name) || applying.some(({ overrides }) => overrides.rules?.[name]);
    return {
      rules: RULE_NAMES.filter((name) => (switchOf(name) ?? !OPT_IN_RULES.includes(name)) && appliesTo(name)),
      // `"mutable-covariance": true` enables the findings that the rule started with. Kinds that were added later need
      // `"edition"`.
      isNotice: (rule, since) =>
        !this.allEditions && (isTooNew(since) || (isTooNew(RULE_EDITIONS[rule]) && !switchOf(rule))),
      excessThroughVariables: layers.map((layer) => layer.excessThroughVariables).find(isSet) ?? false,
    };
  }

  unmatched(): string[] {
    return this.#folders.map(({ pattern }) => pattern).filter((pattern) => !this.#matched.has(pattern));
  }
}

function isSet(value: unknown): boolean {
  return value !== undefined;
}
