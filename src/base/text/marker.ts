// The last line of a rewritten file. It holds the way back to the original, so the file needs nothing beside it.
import { applyDelta, deltaBetween } from "./delta.js";
import { decode } from "./encoding.js";
import { hashOf } from "./hash.js";

/** Format 1 has no `undo`: its originals were saved in the project's node_modules. */
export const MARKER_FORMAT = 2;
const LINE_FEED = 0x0a;
const PREFIX = "//# soundly-typed=";
const MARKER = /^\/\/# soundly-typed=(\d+),(?:([0-9a-f]{32}),([0-9a-f]{32})(?:,([\w.,-]*))?(\r?\n)?)?/m;

export interface Marker {
  format: number;
  /** The hash of the original. */
  input: string;
  /** The hash of the rewritten bytes, without the marker. */
  output: string;
  /** Those bytes. Absent when the file was changed after it was rewritten. */
  body?: Buffer;
  /** The delta from them to the original. */
  undo: string;
}

/**
 * Adds the marker as a last line. The compiler looks for `sourceMappingURL` from the end of a file and reads past
 * other `//#` comments only, so that is the form it takes.
 */
export function withMarker(output: Buffer, original: Buffer, hashes: Pick<Marker, "input" | "output">): Buffer {
  const marker = `${PREFIX}${MARKER_FORMAT},${hashes.input},${hashes.output},${deltaBetween(output, original)}`;
  if (mayBeUtf16(output)) {
    const { text, encode } = decode(output);
    return encode(text + lastLine(marker, text, text.endsWith("\n")));
  }
  // Any other encoding agrees with ASCII on line ends and on the marker.
  const firstLine = output.toString("latin1", 0, output.indexOf("\n") + 1);
  return Buffer.concat([output, Buffer.from(lastLine(marker, firstLine, output.at(-1) === LINE_FEED))]);
}

/** The file keeps its kind of line end, and whether it ends with one. */
function lastLine(marker: string, start: string, isTerminated: boolean): string {
  const lineEnd = /\r?\n/.exec(start)?.[0] ?? "\n";
  return isTerminated ? marker + lineEnd : lineEnd + marker;
}

/** For a copy of a rewritten file that is never restored. */
export function withoutMarker(text: string): string {
  return text.replace(MARKER, "");
}

export function readMarker(bytes: Buffer): Marker | undefined {
  if (!mayBeUtf16(bytes) && !bytes.includes(PREFIX)) return undefined;
  const { text, encode } = mayBeUtf16(bytes) ? decode(bytes) : asLatin1(bytes);
  const match = MARKER.exec(text);
  if (!match) return undefined;

  const [whole, format, input = "", output = "", undo = "", lineEnd] = match;
  const before = text.slice(0, match.index);
  const isLast = match.index + whole.length === text.length;
  const bodies = !isLast ? [] : lineEnd ? [before] : [before.slice(0, -1), before.slice(0, -2)];
  return { format: Number(format), input, output, undo, body: bodies.map(encode).find((it) => hashOf(it) === output) };
}

/** The original, if the marker leads to the very bytes that it names. */
export function undone({ input, body, undo }: Marker): Buffer | undefined {
  const original = body && applyDelta(body, undo);
  return original && hashOf(original) === input ? original : undefined;
}

/** For cutting the end off a file, which needs no real decoding and no copy. */
function asLatin1(bytes: Buffer): { text: string; encode: (start: string) => Buffer } {
  return { text: bytes.toString("latin1"), encode: (start) => bytes.subarray(0, start.length) };
}

function mayBeUtf16([first]: Buffer): boolean {
  return first === 0xff || first === 0xfe;
}
