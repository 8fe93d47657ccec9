import { REASONS } from "../../../transforms/catalogue.js";
import { describeEntry } from "../entries.js";
import { holeAt, type Rule } from "../rule.js";

/** `request.body.name.trim()`, where the rewrite had to leave `body` an `any` */
export const uncheckedRead: Rule = {
  inFile: (file, context) =>
    context.reads().map((read) => {
      const why = read.reason ? ` The rewrite kept that 'any', because ${REASONS[read.reason]}.` : "";
      const message = `A value of type 'any' from ${describeEntry(read.entry, read, context)} is used, and nothing checks it.${why}`;
      return { ...holeAt(file, read), message };
    }),
};
