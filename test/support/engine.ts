import type { Profile } from "../../transforms/catalogue.js";
import type { InputPackage } from "../../src/plan/contract.js";
import { plan } from "../../src/plan/plan.js";
import { hashOf } from "../../src/text/hash.js";

/** Rewrites one-file packages in memory, in one run and on this thread. They can import each other by relative path. */
export async function planPackages(
  texts: Record<string, string>,
  { profile = "recommended" as Profile, nativeChecker = undefined as string | false | undefined } = {},
) {
  const packages = Object.entries(texts).map(([name, text]): InputPackage => {
    const path = `/packages/${name}/index.d.ts`;
    return {
      name,
      version: "1.0.0",
      root: `/packages/${name}`,
      kind: "library",
      manifestHash: "",
      files: [{ path, source: path, text, hash: hashOf(text), size: text.length }],
      settings: { profile, transforms: { methods: true, any: true, enums: true }, keep: [] },
    };
  });
  const { outcomeOf } = await plan({ root: "/", packages, threads: 0, nativeChecker });
  return Object.fromEntries(
    packages.map((input) => {
      const { files, withdrawnFor } = outcomeOf(input);
      const { output, ...outcome } = files[0];
      return [input.name, { ...outcome, withdrawnFor, text: output?.toString() ?? texts[input.name] }];
    }),
  );
}
