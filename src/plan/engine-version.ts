import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { hashOf } from "../text/hash.js";

const ENGINE_FOLDERS = ["../../transforms", "../analyse", "../propose", "../verify", "../plan", "../text"];

/** A hash of the code that decides the output, so that no build of the tool reads another's results. */
export function engineVersion(): string {
  const code = ENGINE_FOLDERS.flatMap((relative) => {
    const folder = fileURLToPath(new URL(relative, import.meta.url));
    const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
      /(?<!\.d)\.[jt]s$/.test(name),
    );
    return files.sort().map((name) => readFileSync(join(folder, name), "utf8"));
  });
  const compiler = createRequire(import.meta.url)("@ts-morph/common/package.json") as { version: string };
  return hashOf(compiler.version + code.join(""));
}
