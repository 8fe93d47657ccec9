import { TRANSFORM_NAMES, type TransformName } from "./catalogue.js";
import type { Transform } from "./contract.js";

async function load(name: TransformName): Promise<[TransformName, Transform]> {
  const entry = `./${name}/index.js`;
  return [name, ((await import(entry)) as { transform: Transform }).transform];
}

/** The code of each transform in the catalogue. Importing this loads the compiler. */
export const transforms = new Map(await Promise.all(TRANSFORM_NAMES.map(load)));
