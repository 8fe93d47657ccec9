import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isIntact, type Packed } from "../model/packed.js";

/** Raise it when the layout changes. What an entry holds is covered by its key, which includes the tool's code. */
const FORMAT = "v1";
const MAX_BYTES = 256 * 2 ** 20;
const BLOCK_BYTES = 4096;

/**
 * Results by the hash of everything that they depend on, so projects can share them and none is ever stale.
 * It only saves time: an entry that cannot be read is computed again, and one that cannot be written is dropped.
 */
export class Cache {
  private readonly folder: string | undefined;
  private bytesWritten = 0;

  constructor(
    directory: string | undefined,
    private readonly maxBytes = MAX_BYTES,
  ) {
    this.folder = directory === undefined ? undefined : join(directory, FORMAT);
  }

  get<T>(key: string): Packed<T> | undefined {
    if (this.folder === undefined) return undefined;
    const path = join(this.folder, key);
    const bytes = attempt(() => readFileSync(path));
    if (!bytes || !isIntact(bytes)) return undefined;
    attempt(() => utimesSync(path, new Date(), new Date()));
    return new Uint8Array(bytes);
  }

  set(key: string, packed: Uint8Array): void {
    const { folder } = this;
    if (folder === undefined) return;
    const temporary = join(folder, `${randomUUID()}.tmp`);
    try {
      if (this.bytesWritten === 0) mkdirSync(folder, { recursive: true });
      writeFileSync(temporary, packed);
      renameSync(temporary, join(folder, key));
      this.bytesWritten += packed.length;
    } catch {
      attempt(() => rmSync(temporary, { force: true }));
    }
  }

  /** Drops the entries used longest ago, once there are too many. */
  prune(): void {
    const { folder } = this;
    if (folder === undefined || this.bytesWritten === 0) return;
    const entries = (attempt(() => readdirSync(folder)) ?? []).flatMap((name) => {
      const stats = attempt(() => statSync(join(folder, name)));
      return stats ? { name, usedAt: stats.mtimeMs, bytes: Math.ceil(stats.size / BLOCK_BYTES) * BLOCK_BYTES } : [];
    });
    let room = this.maxBytes;
    for (const { name, bytes } of entries.sort((a, b) => b.usedAt - a.usedAt)) {
      if ((room -= bytes) < 0) attempt(() => rmSync(join(folder, name), { force: true }));
    }
  }
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
