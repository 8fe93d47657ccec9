import { parseDocument } from "yaml";
import { standingOf } from "../../install/standing.js";
import { installedPnpm, sideEffectsSetting, type PnpmSetting } from "../../project/discover/pnpm.js";
import { lineEndOf, type FileEdit } from "../../store/file-edits.js";

/** Explains the line below it to whoever finds it, and shows `init --remove` that the line is ours. */
const COMMENT = "# For soundly-typed: keeps rewritten declarations out of the store that other projects share.";
const OUR_LINES = new RegExp(`^${COMMENT}\\r?\\n.*false(\\r?\\n|$)`, "m");

/** Turns pnpm's side-effects cache off, if an installed package cannot be rewritten while it is on. */
export async function sideEffectsEdits(root: string): Promise<FileEdit[]> {
  const pnpm = installedPnpm(root);
  if (!pnpm || !(await standingOf(root)).jobs.some(({ heldBack }) => heldBack === "side-effects-cache")) return [];
  const setting = sideEffectsSetting(pnpm);
  return [[setting.file, (text) => turnedOff(text, setting)]];
}

export const SIDE_EFFECTS_REMOVAL: FileEdit[] = ["pnpm-workspace.yaml", ".npmrc"].map((file) => [
  file,
  (text) => text.replace(OUR_LINES, ""),
]);

/** A value that the user chose stays, and so does a file that cannot take a line at its end. The rewrite then warns. */
function turnedOff(text: string, { file, key, separator }: PnpmSetting): string {
  if (new RegExp(`^["']?${key}["']?\\s*[:=]`, "m").test(text)) return text;
  const lineEnd = lineEndOf(text);
  const above = text === "" || text.endsWith("\n") ? text : text + lineEnd;
  const edited = `${above}${COMMENT}${lineEnd}${key}${separator}false${lineEnd}`;
  return file.endsWith(".yaml") && parseDocument(edited).errors.length > 0 ? text : edited;
}
