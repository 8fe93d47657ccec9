// A registry on loopback, so that the tests need no network. It serves the sample packages, soundly-typed as
// `npm pack` makes it, and the dependencies that are installed in this repository.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { create } from "tar";
import type { TestProject } from "vitest/node";
import { CLI, packageFiles, REPOSITORY, Scratch } from "../support/project.js";
import { declarationOf, LAUNCHER_VERSION, TOOLS } from "./samples.js";

declare module "vitest" {
  interface ProvidedContext {
    registry: string;
    /** One cache for all projects, which spares most of them the compiler. */
    cache: string;
  }
}

interface Release {
  manifest: { name: string; version: string };
  pack: () => Buffer;
}

const SAMPLES = [
  { name: "alpha", version: "1.0.0", dependencies: { "@deep/inner": "1.0.0" } },
  { name: "alpha", version: "2.0.0", dependencies: { "@deep/inner": "1.0.0" } },
  { name: "@deep/inner", version: "1.0.0" },
  { name: "beta", version: "1.0.0" },
  { name: "built", version: "1.0.0", scripts: { postinstall: "echo > made" } },
  // Without a compiler of the project's, every run would spend seconds on the bundled standard library.
  { name: "typescript", version: "5.9.0" },
];
const TINY_LIBRARY = "interface Object {}\ninterface Function {}\ninterface Array<T> {}\n";
/** Some managers hold back releases that are only a few days old. */
const LONG_AGO = "2020-01-01T00:00:00.000Z";

export default async function serve(project: TestProject) {
  const work = new Scratch();
  const releases = [
    ...samples(work),
    launcher(work),
    packedTool(work),
    ...installedIn(REPOSITORY, work),
    ...installedIn(TOOLS, work),
  ];
  const tarballs = new Map<string, Buffer>();

  const packumentOf = (name: string, address: string) => {
    const versions = releases
      .filter(({ manifest }) => manifest.name === name)
      .map(({ manifest, pack }) => {
        const file = `${name}/-/${path.basename(name)}-${manifest.version}.tgz`;
        const bytes = tarballs.get(file) ?? pack();
        tarballs.set(file, bytes);
        const integrity = `sha512-${createHash("sha512").update(bytes).digest("base64")}`;
        const shasum = createHash("sha1").update(bytes).digest("hex");
        return { ...manifest, dist: { tarball: address + file, integrity, shasum } };
      });
    if (versions.length === 0) return undefined;
    return JSON.stringify({
      name,
      "dist-tags": { latest: versions.at(-1).version },
      versions: Object.fromEntries(versions.map((release) => [release.version, release])),
      time: Object.fromEntries(versions.map(({ version }) => [version, LONG_AGO])),
    });
  };

  const server = http.createServer((request, response) => {
    const wanted = decodeURIComponent(request.url.slice(1));
    const body = tarballs.get(wanted) ?? packumentOf(wanted, `http://${request.headers.host}/`);
    const type = tarballs.has(wanted) ? "application/octet-stream" : "application/json";
    response.writeHead(body ? 200 : 404, { "content-type": type }).end(body ?? "{}");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  project.provide("registry", `http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  project.provide("cache", fs.mkdtempSync(work.path("cache-")));
  return () => {
    server.close().closeAllConnections();
    work.dispose();
  };
}

function samples(work: Scratch): Release[] {
  return SAMPLES.map((manifest) => {
    const folder = `${manifest.name}-${manifest.version}`;
    const isCompiler = manifest.name === "typescript";
    const files = {
      "package.json": manifest,
      ...(isCompiler
        ? { "lib/lib.es5.d.ts": TINY_LIBRARY }
        : { "index.d.ts": declarationOf(manifest.name, manifest.version) }),
    };
    work.write(packageFiles(manifest.name, files, { folder }));
    return releaseOf(work.path(folder), work);
  });
}

function launcher(work: Scratch): Release {
  const { name, type, bin, exports } = JSON.parse(fs.readFileSync(`${REPOSITORY}/package.json`, "utf8"));
  work.write({
    "launcher/package.json": { name, version: LAUNCHER_VERSION, type, bin, exports },
    [`launcher/${bin[name]}`]: `#!/usr/bin/env node\nimport "${pathToFileURL(CLI)}";\n`,
  });
  fs.chmodSync(work.path(`launcher/${bin[name]}`), 0o755);
  return releaseOf(work.path("launcher"), work);
}

function packedTool(work: Scratch): Release {
  const args = ["pack", "--ignore-scripts", "--json", "--pack-destination", work.root];
  const [{ filename }] = JSON.parse(execFileSync("npm", args, { cwd: REPOSITORY, encoding: "utf8" }));
  return { ...releaseOf(REPOSITORY, work), pack: () => fs.readFileSync(work.path(filename)) };
}

function installedIn(root: string, work: Scratch): Release[] {
  const { packages } = JSON.parse(fs.readFileSync(`${root}/package-lock.json`, "utf8"));
  return Object.keys(packages)
    .filter((folder) => folder !== "" && !packages[folder].dev)
    .map((folder) =>
      fs.existsSync(`${root}/${folder}`)
        ? releaseOf(`${root}/${folder}`, work)
        : forOtherPlatform(folder, packages[folder], work),
    );
}

/** No manager installs it here, but `npm ci` refuses a lock file that does not list it. */
function forOtherPlatform(folder: string, { version, os, cpu }, work: Scratch): Release {
  const name = folder.split("node_modules/").at(-1);
  work.write({ [`${folder}/package.json`]: { name, version, os, cpu } });
  return releaseOf(work.path(folder), work);
}

function releaseOf(folder: string, work: Scratch): Release {
  const pack = () => {
    const file = work.path("packed.tgz");
    const entries = fs.readdirSync(folder).filter((name) => name !== "node_modules");
    create({ file, cwd: folder, prefix: "package", gzip: { level: 1 }, sync: true }, entries);
    return fs.readFileSync(file);
  };
  return { manifest: JSON.parse(fs.readFileSync(`${folder}/package.json`, "utf8")), pack };
}
