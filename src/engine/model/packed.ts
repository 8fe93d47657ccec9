import { gunzipSync, gzipSync } from "node:zlib";
import { decodeUtf8 } from "../../base/text/encoding.js";

/** A value as compressed JSON: small in memory, cheap to send to a thread, and with a checksum for the cache. */
export type Packed<T> = Uint8Array & { readonly of?: T };
export type Json<T> = string & { readonly of?: T };

/** Unpacked values take ten times the room, so only this much JSON is kept in that form. */
const UNPACKED_BYTES = 24_000_000;

export function pack<T>(value: T): Packed<T> {
  return packJson(jsonOf(value));
}

/** Serialises without compressing, so that a busy worker can leave the compression to the main thread. */
export function jsonOf<T>(value: T): Json<T> {
  return JSON.stringify(value);
}

export function packJson<T>(json: Json<T>): Packed<T> {
  // A copy, because a small Buffer is a view of a large one, and all of that would be kept and sent.
  return new Uint8Array(gzipSync(json, { level: 1 }));
}

/** Returns a function that unpacks values, and keeps them unpacked until a size limit is reached. */
export function unpacker(): <T>(packed: Packed<T>) => T {
  const known = new WeakMap<Uint8Array, unknown>();
  let room = UNPACKED_BYTES;
  return <T>(packed: Packed<T>): T => {
    if (known.has(packed)) return known.get(packed) as T;
    const json = gunzipSync(packed);
    const value = JSON.parse(decodeUtf8(json)) as T;
    if ((room -= json.length) > 0) known.set(packed, value);
    return value;
  };
}

export function isIntact(packed: Uint8Array): boolean {
  try {
    return gunzipSync(packed).length > 0;
  } catch {
    return false;
  }
}
