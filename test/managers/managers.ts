import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { globbySync } from "globby";
import { expect, inject } from "vitest";
import { scratch, type Files } from "../support/project.js";
import { TOOLS } from "./samples.js";

export interface Manager {
  command: string[];
  /** Files in the project that point it at the registry and make it link from its store, where it can. */
  settings: (registry: string) => Files;
  production: string[];
  env?: Record<string, string>;
  /** Fetches the manager itself, if it is not among the tools. */
  install?: () => void;
}

const tool = (file: string) => path.join(TOOLS, "node_modules", file);
const npmrc = (registry: string, ...lines: string[]) =>
  [`registry=${registry}`, "update-notifier=false", ...lines].join("\n");

const bun = (linker: string): Manager => ({
  command: [globbySync("@oven/*/bin/bun", { cwd: tool("."), absolute: true })[0]],
  settings: (registry) => ({ "bunfig.toml": `[install]\nregistry = "${registry}"\nlinker = "${linker}"\n` }),
  production: ["install", "--production"],
});

const NEWER_PNPM = path.join(import.meta.dirname, "newer-pnpm");
const PLATFORM = `${process.platform}-${process.arch}`;

const newerPnpm = (...command: string[]): Manager => ({
  command: command.map((file) => path.join(NEWER_PNPM, "node_modules", file)),
  settings: (registry) => ({ ".npmrc": npmrc(registry) }),
  production: ["install", "--prod"],
  env: { pnpm_config_package_import_method: "hardlink", pnpm_config_update_notifier: "false" },
  install: () => {
    const timeOf = (file) => fs.statSync(path.join(NEWER_PNPM, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (timeOf("node_modules/.package-lock.json") >= timeOf("package-lock.json")) return;
    execFileSync("npm", ["ci", "--ignore-scripts", "--no-bin-links", "--prefix", NEWER_PNPM]);
  },
});

export const MANAGERS = {
  npm: {
    command: ["npm"],
    settings: (registry) => ({ ".npmrc": npmrc(registry, "audit=false", "fund=false") }),
    production: ["ci", "--omit=dev"],
  },
  pnpm: {
    command: [process.execPath, tool("pnpm/bin/pnpm.cjs")],
    settings: (registry) => ({ ".npmrc": npmrc(registry, "package-import-method=hardlink") }),
    production: ["install", "--prod"],
  },
  "pnpm-11": newerPnpm(`node-${PLATFORM}/bin/node`, "pnpm-11/bin/pnpm.mjs"),
  "pnpm-12": newerPnpm(`@pnpm/exe.${PLATFORM}/pnpm`),
  "Yarn classic": {
    command: [process.execPath, tool("yarn/bin/yarn.js")],
    settings: (registry) => ({ ".yarnrc": `registry "${registry}"\ndisable-self-update-check true\n` }),
    production: ["install", "--production"],
  },
  "Yarn Berry": {
    command: [process.execPath, tool("@yarnpkg/cli-dist/bin/yarn.js")],
    settings: (registry) => ({
      "yarn.lock": "",
      ".yarnrc.yml": [
        "nodeLinker: node-modules",
        "nmMode: hardlinks-global",
        "enableTelemetry: false",
        `npmRegistryServer: "${registry}"`,
        'unsafeHttpWhitelist: ["127.0.0.1"]\n',
      ].join("\n"),
    }),
    production: ["workspaces", "focus", "--all", "--production"],
  },
  "Bun, hoisted": bun("hoisted"),
  "Bun, isolated": bun("isolated"),
} satisfies Record<string, Manager>;

/** A project whose package manager has a home folder, and so a store, of its own in `../home`. */
export function projectUnder(manager: Manager, files: Files) {
  manager.install?.();
  const settings = manager.settings(inject("registry"));
  const project = scratch({ ...settings, ...sourcesImportingDependencies(files), ...files });
  project.link("../home/.cache/soundly-typed", inject("cache"));
  const inherited = Object.keys(process.env).filter((name) =>
    /^(npm_|yarn_|pnpm_|bun_|xdg_(?!cache)|ci$|node_env$)/i.test(name),
  );
  project.env = {
    ...Object.fromEntries(inherited.map((name) => [name, undefined])),
    HOME: project.path("../home"),
    XDG_CACHE_HOME: project.path("../home/.cache"),
    DO_NOT_TRACK: "1",
    ...manager.env,
  };

  const [command, ...prefix] = manager.command;
  const must = (file: string, args: string[], cwd: string) => {
    const outcome = project.exec(file, args, { cwd });
    expect(outcome.status, `${args.join(" ")}\n${outcome.stdout}${outcome.stderr}`).toBe(0);
    return outcome;
  };
  const installedCli = project.path("node_modules/.bin/soundly-typed");
  return {
    project,
    settings,
    manage: (args: string[], cwd = ".") => must(command, [...prefix, ...args], cwd),
    /** Runs the copy of soundly-typed that the manager installed. */
    soundly: (args: string[], cwd = ".") => must(installedCli, args, cwd),
    statusCode: () => project.exec(installedCli, ["status"]).status,
    /** The declarations that an import of each name in turn, starting in `from`, leads to. */
    declarations: (from: string, ...names: string[]) => {
      const folder = names.reduce((importer, name) => resolve(name, importer), project.path(from));
      return fs.readFileSync(`${folder}/index.d.ts`, "utf8");
    },
  };
}

/** After `init`, a rewrite covers only what is imported. So a project without sources gets one in each package. */
function sourcesImportingDependencies(files: Files): Files {
  if (Object.keys(files).some((file) => file.startsWith("src/"))) return {};
  const sources = Object.entries(files).flatMap(([file, content]) => {
    const names = Object.keys(file.endsWith("package.json") ? (content.dependencies ?? {}) : {});
    const text = names.map((name) => `import "${name}";\n`).join("");
    return text ? [[file.replace("package.json", "uses.ts"), text]] : [];
  });
  return Object.fromEntries(sources);
}

/** Node's own resolver would remember links that an install has since changed. */
function resolve(name: string, from: string): string {
  const candidate = path.join(from, "node_modules", name);
  if (fs.existsSync(candidate)) return fs.realpathSync.native(candidate);
  if (from === path.dirname(from)) throw new Error(`${name} is not installed`);
  return resolve(name, path.dirname(from));
}
