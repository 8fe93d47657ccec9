import { whyImpossible } from "../../places/shapes/impossible.js";
import { describeEntry } from "../entries.js";
import { holeAt, type Rule } from "../rule.js";

/** `JSON.parse(text) as { created: Date }` */
export const impossibleClaim: Rule = {
  inFile: (file, context) =>
    context.claims().flatMap((claim) => {
      const { type, entry, impossible, isHarmless } = claim;
      if (!impossible) return [];
      const message = `${type} is claimed for a value from ${describeEntry(entry, claim, context)}, but ${whyImpossible(claim)}.`;
      return { ...holeAt(file, claim), message, isHarmless };
    }),
};
