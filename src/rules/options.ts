import type { ts } from "ts-morph";
import type { SoundOption } from "../project/config/check-rules.js";

/** An option that is not set follows `strict`, if it is one of those that `strict` stands for. */
export function isOn(option: SoundOption, options: ts.CompilerOptions): boolean {
  const followsStrict = option !== "noUncheckedIndexedAccess" && option !== "exactOptionalPropertyTypes";
  return options[option] ?? (followsStrict && options.strict !== false);
}
