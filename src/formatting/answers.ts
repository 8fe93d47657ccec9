// What a formatter is asked and what it answers, and the side of that exchange that runs in the formatter's process.
import fs from "node:fs";
import { json } from "node:stream/consumers";

/** A file's text before an edit, which is empty for a new file, and after it. */
export interface Draft {
  file: string;
  before: string;
  after: string;
}

export interface Answer {
  file: string;
  /** Absent if the tool ignores the file, or would have changed it before the edit too. */
  text?: string;
  /** Why the tool gave no text, as the end of a sentence. */
  failure?: string;
}

/** The user's configuration may print, so the answers do not go to stdout. */
export const ANSWER_DESCRIPTOR = 3;

/** Reads the drafts from stdin, and answers each on a line, so that a later one that hangs costs only itself and the rest. */
export async function answerDrafts(format: (draft: Draft) => Promise<string | undefined>): Promise<never> {
  for (const draft of (await json(process.stdin)) as Draft[]) {
    const answer: Omit<Answer, "file"> = await format(draft).then(
      (text) => ({ text }),
      (error: unknown) => ({ failure: quoted(error instanceof Error ? error.message : String(error)) }),
    );
    fs.writeFileSync(ANSWER_DESCRIPTOR, `${JSON.stringify({ file: draft.file, ...answer })}\n`);
  }
  // A configuration or a parser may have left a timer or a watcher running.
  process.exit(0);
}

export function quoted(output: string): string {
  return `it says "${output.trim().split("\n")[0]!.trim().slice(0, 200)}"`;
}
