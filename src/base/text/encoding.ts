import { isAscii, isUtf8 } from "node:buffer";

/** A file's text without its byte-order mark, and the way back to bytes of the same kind. */
export interface Decoded {
  text: string;
  encode: (text: string) => Buffer;
}

const UTF8_MARK = Buffer.from([0xef, 0xbb, 0xbf]);
const UTF16LE_MARK = Buffer.from([0xff, 0xfe]);
const UTF16BE_MARK = Buffer.from([0xfe, 0xff]);

/** Valid UTF-8 never decodes to a lone surrogate, so one can stand for a byte that is not UTF-8. */
const STRAY_BYTE_BASE = 0xdc00;
const STRAY_BYTE = /([\udc80-\udcff])/u;

/** Reads bytes as `tsc` does, but losslessly: `encode(text)` gives the same bytes back. */
export function decode(bytes: Buffer): Decoded {
  const startsWith = (mark: Buffer): boolean => mark.equals(bytes.subarray(0, mark.length));
  if (startsWith(UTF16LE_MARK) || startsWith(UTF16BE_MARK)) return decodeUtf16(bytes, startsWith(UTF16BE_MARK));

  const mark = startsWith(UTF8_MARK) ? UTF8_MARK : Buffer.alloc(0);
  const body = bytes.subarray(mark.length);
  if (isUtf8(body)) return { text: decodeUtf8(body), encode: (text) => Buffer.from(mark.toString() + text) };
  return { text: decodeWithStrayBytes(body), encode: (text) => Buffer.concat([mark, encodeWithStrayBytes(text)]) };
}

/** Most files are ASCII, which is decoded many times faster as Latin-1. */
export function decodeUtf8(bytes: Buffer): string {
  return bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
}

function decodeUtf16(bytes: Buffer, isBigEndian: boolean): Decoded {
  const mark = isBigEndian ? UTF16BE_MARK : UTF16LE_MARK;
  const end = bytes.length - (bytes.length % 2);
  const oddByte = Buffer.from(bytes.subarray(end));
  const swapped = (units: Buffer): Buffer => (isBigEndian ? Buffer.from(units).swap16() : units);
  return {
    text: swapped(bytes.subarray(mark.length, end)).toString("utf16le"),
    encode: (text) => Buffer.concat([mark, swapped(Buffer.from(text, "utf16le")), oddByte]),
  };
}

function decodeWithStrayBytes(bytes: Buffer): string {
  let text = "";
  let validFrom = 0;
  for (let at = 0; at < bytes.length;) {
    const lead = bytes.readUInt8(at);
    const length = lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (length === 1 || isUtf8(bytes.subarray(at, at + length))) {
      at += length;
    } else {
      text += bytes.toString("utf8", validFrom, at) + String.fromCharCode(STRAY_BYTE_BASE + lead);
      validFrom = ++at;
    }
  }
  return text + bytes.toString("utf8", validFrom);
}

function encodeWithStrayBytes(text: string): Buffer {
  const pieces = text.split(STRAY_BYTE);
  return Buffer.concat(
    pieces.map((piece, index) => (index % 2 ? Buffer.of(piece.charCodeAt(0) - STRAY_BYTE_BASE) : Buffer.from(piece))),
  );
}
