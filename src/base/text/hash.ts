import { createHash } from "node:crypto";

/** The content hash used by the manifest and the cache: 128 bits of SHA-256, in hex. */
export function hashOf(content: Uint8Array | string): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 32);
}
