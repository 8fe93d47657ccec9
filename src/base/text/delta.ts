// A compact recipe that turns one byte sequence into a similar one. Its text is part of the marker's format.

/** This many equal bytes count as the place where the two sequences agree again. */
const ANCHOR = 8;
/** How many anchors are tried before the search looks further ahead. */
const TRIES = 16;
const STEP = /^([0-9a-z]+)\.([0-9a-z]+)\.([\w-]*)$/;

/**
 * Steps of the form `keep.drop.insert`, joined by commas: two counts in base 36, then bytes in base64url. What follows
 * the last step is kept. From `a: unknown; // why` to `a: any; // why` it is `3.7.YW55`.
 */
export function deltaBetween(from: Buffer, to: Buffer): string {
  // Searching a string is much cheaper to start than searching a buffer.
  const [source, target] = [from.toString("latin1"), to.toString("latin1")];
  const steps: string[] = [];
  for (let read = 0, written = 0; ;) {
    const keep = commonLength(from, read, to, written);
    read += keep;
    written += keep;
    if (read === from.length && written === to.length) return steps.join(",");
    // A rewrite keeps every line in its place. Further off, what looks alike is only a similar declaration.
    const [drop, insert] = nextAgreement(restOfLine(source, read), restOfLine(target, written));
    steps.push(`${keep.toString(36)}.${drop.toString(36)}.${to.toString("base64url", written, written + insert)}`);
    read += drop;
    written += insert;
  }
}

/** Gives `undefined` for text that is no delta. One that was made for other bytes gives nonsense: check the result. */
export function applyDelta(from: Buffer, delta: string): Buffer | undefined {
  const result = Buffer.allocUnsafe(from.length + delta.length);
  let [read, written] = [0, 0];
  for (const step of delta === "" ? [] : delta.split(",")) {
    const [, keep = "", drop = "", insert] = STEP.exec(step) ?? [];
    const end = read + parseInt(keep, 36);
    const next = end + parseInt(drop, 36);
    if (insert === undefined || next > from.length) return undefined;
    written += from.copy(result, written, read, end);
    written += result.write(insert, written, "base64url");
    read = next;
  }
  return result.subarray(0, written + from.copy(result, written, read));
}

function restOfLine(text: string, start: number): string {
  return text.slice(start, text.indexOf("\n", start) + 1 || undefined);
}

function commonLength(left: Buffer, leftStart: number, right: Buffer, rightStart: number): number {
  const most = Math.min(left.length - leftStart, right.length - rightStart);
  let length = 0;
  while (length < most && left[leftStart + length] === right[rightStart + length]) length++;
  return length;
}

/** How much to skip of two texts that start differently. A poor answer only makes the delta longer. */
function nextAgreement(source: string, target: string): [inSource: number, inTarget: number] {
  const withoutCommonEnd = (inSource: number, inTarget: number): [number, number] => {
    while (inSource > 0 && inTarget > 0 && source[inSource - 1] === target[inTarget - 1]) {
      inSource--;
      inTarget--;
    }
    return [inSource, inTarget];
  };
  for (let stride = 2; ; stride *= 4) {
    const reach = stride * TRIES;
    const near = source.slice(0, 4 * reach);
    for (let at = 0; at < reach && at + ANCHOR <= target.length; at += stride) {
      const found = near.indexOf(target.slice(at, at + ANCHOR));
      if (found >= 0) return withoutCommonEnd(found, at);
    }
    if (reach >= target.length && near.length === source.length) return withoutCommonEnd(source.length, target.length);
  }
}
