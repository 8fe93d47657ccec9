import type { InputPackage } from "./contract.js";

/** In bytes of declaration text. Syntax trees take about twenty times that, and a checker as much again. */
export interface Limits {
  /** What one program may hold. */
  batch: number;
  /** Past this, a thread drops the syntax trees that its next program does not need. */
  retained: number;
}

/** Up to here, everything is parsed once and kept. Beyond it most is parsed again anyway, so little is worth keeping. */
const FITS_IN_MEMORY = 30_000_000;

export function sizeOf({ files }: InputPackage): number {
  return files.reduce((sum, { size }) => sum + size, 0);
}

export function fitsInMemory(packages: InputPackage[]): boolean {
  return packages.reduce((sum, pkg) => sum + sizeOf(pkg), 0) <= FITS_IN_MEMORY;
}

export function limitsFor(packages: InputPackage[]): Limits {
  return fitsInMemory(packages)
    ? { batch: FITS_IN_MEMORY, retained: FITS_IN_MEMORY }
    : { batch: 15_000_000, retained: 4_000_000 };
}
