import fc from "fast-check";
import { expect, test } from "vitest";
import { fix } from "../../dist/src/index.js";
import { types } from "./generate.js";
import { build, projectMaker } from "./support.js";

const makeProject = projectMaker();
const STRICTEST = { exactOptionalPropertyTypes: true, verbatimModuleSyntax: true, noUncheckedIndexedAccess: true };

test.each([
  ["zod", STRICTEST, 1],
  ["zod3", { verbatimModuleSyntax: true }, 2],
  ["valibot", STRICTEST, 3],
  ["valibot", {}, 4],
])(
  "%s, %o: a value of a generated type passes unchanged, and one with a wrong part is refused with its path",
  async (library, options, seed) => {
    const generated = fc.sample(types, { seed, numRuns: 30 }).map((type, index) => ({ ...type, name: `Root${index}` }));
    const model = generated.flatMap(({ name, text, declarations }) => [
      ...declarations,
      `export interface ${name} ${text}`,
    ]);
    const reads = generated.map(
      ({ name }) => `export const read${name} = (text: string) => JSON.parse(text) as model.${name};`,
    );
    const project = makeProject(
      library,
      {
        "src/model.ts": model.join("\n"),
        "src/read.ts": ['import type * as model from "./model.js";', ...reads].join("\n"),
      },
      { ...options, noUnusedLocals: false },
    );
    const { fixed, left } = await fix({ cwd: project.root });
    expect(left).toEqual([]);
    const { errors, load } = build(project);
    expect(errors).toEqual([]);
    // A type whose members are all `unknown` claims nothing.
    expect(fixed.length).toBeGreaterThan(25);

    const module = await load("read");
    const checked = generated.filter((_, index) => fixed.some(({ line }) => line === index + 2));
    for (const { name, text, samples } of checked) {
      for (const { value, spoiled } of fc.sample(samples, { seed, numRuns: 10 })) {
        const json = JSON.stringify(value);
        expect(JSON.stringify(module[`read${name}`](json)), text).toBe(json);
        for (const wrong of spoiled) {
          // The libraries stop at a member that they cannot treat like others.
          const end = wrong.path.findIndex((key) => key in {});
          const path = wrong.path.slice(0, end < 0 ? undefined : end + 1).join(".");
          expect(
            () => module[`read${name}`](JSON.stringify(wrong.value)),
            `${text} ${JSON.stringify(wrong.value)}`,
          ).toThrow(`Unexpected data. ${path}`);
        }
      }
    }
  },
);
