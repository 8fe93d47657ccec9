import { parseDocument } from "yaml";
import { readText } from "../../base/text/read.js";
import type { Warning } from "../../base/warning.js";
import { standingOf } from "../../install/standing.js";
import {
  installedPnpm,
  isTurnedOff,
  pnpmOf,
  sideEffectsSetting,
  type PnpmSetting,
} from "../../project/discover/pnpm.js";
import { lineEndOf, type FileEdit } from "../../store/file-edits.js";

/** Each explains the line below it to whoever finds it, and shows `init --remove` that the line is ours. */
const COMMENTS = {
  sideEffects: "# For soundly-typed: keeps rewritten declarations out of the store that other projects share.",
  repeatInstall: "# For soundly-typed: runs the install hook even when no package has changed.",
};
const OUR_LINES = new RegExp(`^(?:${Object.values(COMMENTS).join("|")})\\r?\\n.*false(\\r?\\n|$)`, "gm");
const REPEAT_INSTALL: PnpmSetting = { file: "pnpm-workspace.yaml", key: "optimisticRepeatInstall", separator: ": " };

/** Turns pnpm's side-effects cache off, if an installed package cannot be rewritten while it is on. */
export async function sideEffectsEdits(root: string): Promise<FileEdit[]> {
  const pnpm = installedPnpm(root);
  if (!pnpm || !(await standingOf(root)).jobs.some(({ heldBack }) => heldBack === "side-effects-cache")) return [];
  const setting = sideEffectsSetting(pnpm);
  return [[setting.file, (text) => turnedOff(text, setting, COMMENTS.sideEffects)]];
}

/** From 11 on, `pnpm install` runs no script if no package has changed, as after a pull that only brings a new `keep`. */
export function repeatInstallEdits(root: string, warnings: Warning[]): FileEdit[] {
  const [major = 0] = pnpmOf(root) ?? [];
  if (major < 11 || isTurnedOff(root, REPEAT_INSTALL)) return [];
  const { file, key } = REPEAT_INSTALL;
  const edit = (text: string): string => turnedOff(text, REPEAT_INSTALL, COMMENTS.repeatInstall);
  const text = readText(`${root}/${file}`);
  const message = `\`pnpm install\` skips the hook when no package has changed. Set \`${key}: false\` in ${file}.`;
  if (edit(text) === text) warnings.push({ code: "hook-limit", message });
  return [[file, edit]];
}

export const PNPM_REMOVALS: FileEdit[] = ["pnpm-workspace.yaml", ".npmrc"].map((file) => [
  file,
  (text) => text.replace(OUR_LINES, ""),
]);

/** A value that the user chose stays, and so does a file that cannot take a line at its end. */
function turnedOff(text: string, { file, key, separator }: PnpmSetting, comment: string): string {
  if (new RegExp(`^["']?${key}["']?\\s*[:=]`, "m").test(text)) return text;
  const lineEnd = lineEndOf(text);
  const above = text === "" || text.endsWith("\n") ? text : text + lineEnd;
  const edited = `${above}${comment}${lineEnd}${key}${separator}false${lineEnd}`;
  return file.endsWith(".yaml") && parseDocument(edited).errors.length > 0 ? text : edited;
}
