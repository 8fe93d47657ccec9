import { randomUUID } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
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
  private readonly isWritable: boolean;
  private readonly folders: string[];
  /** Stands in for folders that cannot be written, so that a run that starts over keeps its work. */
  private readonly held = new Map<string, Uint8Array>();
  private hasWritten = false;

  /** @param directories Each entry is read from the first that has it, and written to them all. */
  constructor(
    directories: string[],
    private readonly options: { isReadOnly?: boolean; maxBytes?: number } = {},
  ) {
    this.folders = directories.map((directory) => join(directory, FORMAT));
    this.isWritable = directories.length > 0 && !options.isReadOnly;
  }

  get<T>(key: string): Packed<T> | undefined {
    if (this.held.has(key)) return this.held.get(key);
    for (const folder of this.folders) {
      const path = join(folder, key);
      // A miss is common, and the error would cost more than the test.
      const bytes = existsSync(path) ? attempt(() => readFileSync(path)) : undefined;
      if (!bytes || !isIntact(bytes)) continue;
      if (this.isWritable) attempt(() => utimesSync(path, new Date(), new Date()));
      return new Uint8Array(bytes);
    }
    return undefined;
  }

  set(key: string, packed: Uint8Array): void {
    if (!this.isWritable) return void this.held.set(key, packed);
    for (const folder of this.folders) {
      const temporary = join(folder, `${randomUUID()}.tmp`);
      try {
        if (!this.hasWritten) mkdirSync(folder, { recursive: true });
        writeFileSync(temporary, packed);
        renameSync(temporary, join(folder, key));
      } catch {
        attempt(() => rmSync(temporary, { force: true }));
      }
    }
    this.hasWritten = true;
  }

  /** Drops the entries used longest ago, once there are too many. */
  prune(): void {
    for (const folder of this.hasWritten ? this.folders : []) {
      const entries = (attempt(() => readdirSync(folder)) ?? []).flatMap((name) => {
        const stats = attempt(() => statSync(join(folder, name)));
        if (!stats) return [];
        return {
          name,
          usedAt: stats.mtimeMs,
          bytes: Math.ceil(stats.size / BLOCK_BYTES) * BLOCK_BYTES,
        };
      });
      let room = this.options.maxBytes ?? MAX_BYTES;
      for (const { name, bytes } of entries.sort((a, b) => b.usedAt - a.usedAt)) {
        if ((room -= bytes) < 0) attempt(() => rmSync(join(folder, name), { force: true }));
      }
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
