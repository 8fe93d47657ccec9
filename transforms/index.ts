import { closeAny } from "./any/index.js";
import type { TransformName } from "./catalogue.js";
import type { Transform } from "./contract.js";
import { closeEnums } from "./enums/index.js";
import { closeMethods } from "./methods/index.js";

export const transforms: Record<TransformName, Transform> = {
  methods: closeMethods,
  any: closeAny,
  enums: closeEnums,
};
