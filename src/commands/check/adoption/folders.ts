import path from "node:path";
import picomatch from "picomatch";
import { relativePath } from "../../../base/paths.js";
import { RULE_NAMES, type RuleName } from "../../../project/config/check-rules.js";
import type { CheckSettings } from "../../../project/config/check-settings.js";

export interface FileSettings {
  rules: RuleName[];
  excessThroughVariables: boolean;
}

/** Resolves the settings file by file, and remembers which entries of `folders` ever applied. */
export class FolderSettings {
  readonly #folders;
  readonly #matched = new Set<string>();

  constructor(
    private readonly settings: CheckSettings,
    private readonly root: string,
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
    return {
      rules: RULE_NAMES.filter((name) => layers.map(({ rules }) => rules?.[name]).find(isSet) ?? true),
      excessThroughVariables: layers.map((layer) => layer.excessThroughVariables).find(isSet) ?? false,
    };
  }

  unmatched(): string[] {
    return this.#folders.map(({ pattern }) => pattern).filter((pattern) => !this.#matched.has(pattern));
  }
}

function isSet(value: boolean | undefined): boolean {
  return value !== undefined;
}
