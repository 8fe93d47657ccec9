const WIDEST_EXCERPT = 110;

/** A line without its indentation. Of a long one, only what is near an offset. */
export function excerptOf(line: string, offset: number): string {
  if (line.trim().length <= WIDEST_EXCERPT) return line.trim();
  const start = Math.max(0, Math.min(offset - WIDEST_EXCERPT / 2, line.length - WIDEST_EXCERPT));
  const end = start + WIDEST_EXCERPT;
  return `${line.slice(0, start).trim() && "…"}${line.slice(start, end).trim()}${line.slice(end).trim() && "…"}`;
}

/** Both count from 1. */
export function positionIn(text: string, offset: number): { line: number; column: number } {
  const above = text.slice(0, offset).split(/\r\n?|\n/);
  return { line: above.length, column: above.at(-1)!.length + 1 };
}

export function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset - 1) + 1))![0];
}
