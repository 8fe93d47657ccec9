import { UserError } from "../base/errors.js";
import { decode } from "../base/text/encoding.js";
import { hashOf } from "../base/text/hash.js";

const MARKER_FORMAT = 1;
const LINE_FEED = 0x0a;
const PREFIX = "//# soundly-typed=";
const MARKER = /^\/\/# soundly-typed=(\d+),([0-9a-f]{32}),([0-9a-f]{32})(\r?\n)?/m;
const ANY_MARKER = /^\/\/# soundly-typed=(\d+),/m;

/** What a rewritten file says about itself. It is enough to recover from, so the manifest is only ever a shortcut. */
export interface Marker {
  /** The hash of the original. */
  input: string;
  /** The hash of the rewritten bytes, without the marker. */
  output: string;
  /** False when the file was changed after it was rewritten. */
  isIntact: boolean;
}

/**
 * Adds the marker as a last line. The compiler looks for `sourceMappingURL` from the end of a file and reads past
 * other `//#` comments only, so that is the form it takes.
 */
export function withMarker(output: Buffer, inputHash: string, outputHash: string): Buffer {
  const marker = `${PREFIX}${MARKER_FORMAT},${inputHash},${outputHash}`;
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

/** For a copy of a rewritten file, which has no saved original of its own. */
export function withoutMarker(text: string): string {
  return text.replace(MARKER, "");
}

export function readMarker(bytes: Buffer, file: string): Marker | undefined {
  if (!mayBeUtf16(bytes) && !bytes.includes(PREFIX)) return undefined;
  const { text, encode } = decode(bytes);
  if (Number(ANY_MARKER.exec(text)?.[1]) > MARKER_FORMAT) {
    throw new UserError(`${file} was rewritten by a newer soundly-typed.`, "Upgrade it, or reinstall node_modules.");
  }
  const match = MARKER.exec(text);
  if (!match) return undefined;

  const [whole, , input = "", output = "", lineEnd] = match;
  const before = text.slice(0, match.index);
  const isLast = match.index + whole.length === text.length;
  const bodies = lineEnd ? [before] : [before.slice(0, -1), before.slice(0, -2)];
  return { input, output, isIntact: isLast && bodies.some((body) => hashOf(encode(body)) === output) };
}

function mayBeUtf16([first]: Buffer): boolean {
  return first === 0xff || first === 0xfe;
}
