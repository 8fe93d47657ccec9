import type { Step } from "./activity.js";
import type { Install, InputPackage } from "./contract.js";
import { MEGABYTE } from "./memory.js";

/** Sizes are in bytes of declaration text. Syntax trees take about twenty times that, and a checker as much again. */
export interface Limits {
  /** Whether the whole install fits in memory, so that each file is parsed only once. */
  holdsAll: boolean;
  /** The most text that one compiler program may hold. */
  batch: number;
  /** Past this, a thread drops the syntax trees that its next program does not need. */
  retained: number;
  /** How many workers there is room for, each with its own standard library and checker. */
  workers: number;
  hasRoomForNativeChecker: boolean;
}

/** In a larger install most files must be parsed again for each stage anyway, so few trees are kept. */
const MOST_HELD = 30_000_000;
const MEMORY_PER_BYTE = 70;
const MEMORY_PER_WORKER = 2000 * MEGABYTE;
const MEMORY_FOR_NATIVE_CHECKER = 1000 * MEGABYTE;

/** Several times what the slowest real packages take. */
const LEAST_MILLISECONDS = 30_000;
const MILLISECONDS_PER_MEGABYTE = 2000;

export function allowedMilliseconds({ bytes }: Step): number {
  return givenTimeLimit() ?? LEAST_MILLISECONDS + (bytes / MEGABYTE) * MILLISECONDS_PER_MEGABYTE;
}

export function givenTimeLimit(): number | undefined {
  return Number(process.env.SOUNDLY_TYPED_TIMEOUT) || undefined;
}

export function sizeOf({ files }: InputPackage): number {
  return files.reduce((sum, { size }) => sum + size, 0);
}

export function limitsFor({ packages, memory = Infinity }: Install): Limits {
  const room = Math.min(MOST_HELD, memory / MEMORY_PER_BYTE);
  const holdsAll = packages.reduce((sum, pkg) => sum + sizeOf(pkg), 0) <= room;
  return {
    holdsAll,
    batch: holdsAll ? room : room / 2,
    retained: holdsAll ? room : room / 8,
    workers: Math.max(1, Math.floor(memory / MEMORY_PER_WORKER)),
    hasRoomForNativeChecker: memory >= MEMORY_FOR_NATIVE_CHECKER,
  };
}
