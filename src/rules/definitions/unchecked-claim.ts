import { describeEntry } from "../entries.js";
import { holeAt, type Rule } from "../rule.js";

/** `JSON.parse(text) as User`, `on("user", (user: User) => …)` and `get<User>(url)` */
export const uncheckedClaim: Rule = {
  inFile: (file, context) =>
    context.claims().map((claim) => {
      const { type, entry, since, isHarmless } = claim;
      const message = `${type} is claimed for a value from ${describeEntry(entry, claim, context)}, and nothing checks it.`;
      return { ...holeAt(file, claim), message, since, isHarmless };
    }),
};
