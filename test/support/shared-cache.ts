// Run once for a whole suite, whose workers inherit the environment. Calls of the API then stay out of the real cache too.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export default function setUp() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "soundly-cache-"));
  process.env.XDG_CACHE_HOME = folder;
  return () => fs.rmSync(folder, { recursive: true, force: true });
}
