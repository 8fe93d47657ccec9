import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { closedAgain, planPackages } from "../support/engine.js";
import { Scratch } from "../support/project.js";
import { program } from "./generate.js";

// To explore further: SEED=7 PROGRAMS=1000 npx vitest run property
const seed = Number(process.env.SEED ?? 1);
const programs = fc.sample(program, { seed, numRuns: Number(process.env.PROGRAMS ?? 60) });
const originals = Object.fromEntries(programs.map(({ declarations }, index) => [`p${index}`, declarations]));

const project = new Scratch({
  "tsconfig.json": {
    compilerOptions: {
      strict: true,
      noEmit: true,
      skipDefaultLibCheck: true,
      module: "preserve",
      lib: ["es2022"],
      types: [],
    },
  },
  ...Object.fromEntries(programs.map(({ consumer }, index) => [`p${index}/use.ts`, consumer])),
});
afterAll(() => project.dispose());

/** The lines with errors, as `p3/use.ts:7`. */
function compile(texts: Record<string, string>) {
  project.write(Object.fromEntries(Object.entries(texts).map(([name, text]) => [`${name}/index.d.ts`, text])));
  const lines = [...new Set(project.tsc().map((error) => error.split(" ")[0]))];
  return {
    declarations: lines.filter((line) => line.includes(".d.ts")),
    code: lines.filter((line) => line.includes("use.ts")),
  };
}

const textsOf = (outcomes) => Object.fromEntries(Object.keys(outcomes).map((name) => [name, outcomes[name].text]));
const missingFrom = (others: string[], lines: string[]) => lines.filter((line) => !others.includes(line));

describe(`programs generated from seed ${seed}`, () => {
  let before;
  const rejected = {};

  test.each(["recommended", "strict"] as const)(
    "%s: the output compiles, hides nothing and is stable",
    async (profile) => {
      before ??= compile(originals);
      const outcomes = await planPackages(originals, { profile });
      const rewritten = textsOf(outcomes);
      const after = compile(rewritten);
      const show = (lines: string[]) => {
        const name = lines[0]?.split("/")[0];
        return name && `${originals[name]}\n${rewritten[name]}\n${project.read(`${name}/use.ts`)}`;
      };

      const broken = missingFrom(before.declarations, after.declarations);
      expect(broken, show(broken)).toEqual([]);
      const hidden = missingFrom(after.code, before.code);
      expect(hidden, show(hidden)).toEqual([]);
      rejected[profile] = after.code;
      expect(closedAgain(outcomes, await planPackages(rewritten, { profile }), profile)).toEqual([]);
      expect(await planPackages(originals, { profile, nativeChecker: false })).toEqual(outcomes);

      // The run means something only if it closed holes, had edits to withdraw, and gave up on nothing.
      const all = Object.values(outcomes);
      expect(missingFrom(before.code, after.code).length).toBeGreaterThan(programs.length / 10);
      expect(all.filter(({ kept }) => kept.some(({ reason }) => reason === "needed-by")).length).toBeGreaterThan(0);
      expect(all.filter(({ skipped, withdrawnFor }) => skipped ?? withdrawnFor)).toEqual([]);
    },
  );

  test("the strict profile catches all that the recommended one does, and more", () => {
    expect(missingFrom(rejected.strict, rejected.recommended)).toEqual([]);
    expect(missingFrom(rejected.recommended, rejected.strict)).not.toEqual([]);
  });
});
