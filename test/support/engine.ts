import fs from "node:fs";
import path from "node:path";
import { globbySync } from "globby";
import { hashOf } from "../../src/base/text/hash.js";
import type { InputPackage } from "../../src/engine/model/contract.js";
import { plan } from "../../src/engine/plan.js";
import type { Profile } from "../../transforms/catalogue.js";
import { REPOSITORY } from "./project.js";

const settingsOf = (profile: Profile) => ({ profile, transforms: { methods: true, any: true, enums: true }, keep: [] });

/** A package in `/packages`, from texts by file name. Such packages can import each other by relative path. */
export function inMemory(name: string, texts: Record<string, string>, profile: Profile = "recommended"): InputPackage {
  const root = `/packages/${name}`;
  const files = Object.entries(texts).map(([file, text]) => {
    const path = `${root}/${file}`;
    return { path, source: path, text, hash: hashOf(text), size: text.length };
  });
  return { name, version: "1.0.0", root, kind: "library", packageJsonHash: "", files, settings: settingsOf(profile) };
}

/** A real package, from this repository's own install. */
export function installed(folder: string, { pattern = "**/*.d.{ts,mts,cts}", subfolder = "" } = {}): InputPackage {
  const home = fs.realpathSync(path.join(REPOSITORY, "node_modules", folder)).replaceAll("\\", "/");
  const manifest = fs.readFileSync(`${home}/package.json`);
  const { name, version } = JSON.parse(manifest.toString());
  const root = home + subfolder;
  const files = globbySync(pattern, { cwd: root, absolute: true, ignore: ["node_modules"] }).map((file) => {
    const bytes = fs.readFileSync(file);
    return { path: file, source: file, hash: hashOf(bytes), size: bytes.length };
  });
  const settings = settingsOf("recommended");
  return { name, version, root, kind: "library", files, packageJsonHash: hashOf(manifest), settings };
}

export function installedLibrary(): InputPackage {
  return { ...installed("typescript", { pattern: "lib.*.d.ts", subfolder: "/lib" }), kind: "standard-library" };
}

/** Rewrites one-file packages in memory, in one run and on this thread. */
export async function planPackages(
  texts: Record<string, string>,
  {
    profile = "recommended" as Profile,
    nativeChecker = undefined as string | false | undefined,
    otherHosts = undefined,
  } = {},
) {
  const packages = Object.entries(texts).map(([name, text]) => inMemory(name, { "index.d.ts": text }, profile));
  const { outcomeOf } = await plan({ packages, threads: 0, nativeChecker, otherHosts });
  return Object.fromEntries(
    packages.map((input) => {
      const { files, withdrawnFor } = outcomeOf(input);
      const { output, ...outcome } = files[0];
      delete outcome.patched;
      return [input.name, { ...outcome, withdrawnFor, text: output?.toString() ?? texts[input.name] }];
    }),
  );
}

/** The sites that a second pass closes in the output of the first. */
export function closedAgain(first, second, profile) {
  return Object.keys(first).flatMap((name) => {
    // `m(x: any)` stays a method when it becomes `m(x: unknown)`, which then looks like one that was written so.
    const wereAny = first[name].closed.filter(({ transform }) => transform === "any");
    // So does the `m` of a callback's form, which the strict profile would convert.
    const isExcused = (site) =>
      site.transform === "methods" &&
      wereAny.some((was) => (profile === "strict" ? site.name === `${was.name}.m` : was.name.startsWith(site.name)));
    return second[name].closed.filter((site) => !isExcused(site)).map((site) => ({ package: name, ...site }));
  });
}
