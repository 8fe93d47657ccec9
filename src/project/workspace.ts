import fs from "node:fs";
import path from "node:path";
import { globbySync, isGitIgnoredSync } from "globby";
import { lazy, memoize } from "../base/collections.js";
import { readJsonObject } from "../base/json.js";
import { ancestorsOf, compareText, isDeclarationFile, isWithin } from "../base/paths.js";
import type { Project } from "./discover/project.js";
import { isPublishedWithDeclarations } from "./publishing.js";

const SKIPPED = ["**/node_modules/**"];
const SIGNS_OF_OWN_INSTALL = ["node_modules", "package-lock.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock"];

/** The files that the user keeps in a project and in the members of its workspace. */
export class Workspace {
  /** What git ignores is generated, as are the dot folders. A folder with an install of its own is another project. */
  private readonly files = lazy(() =>
    globbySync(["**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,vue,svelte,astro}", "**/[tj]sconfig*.json"], {
      cwd: this.project.root,
      absolute: true,
      gitignore: true,
      ignore: SKIPPED,
      followSymbolicLinks: false,
      suppressErrors: true,
    })
      .filter((file) => !this.isInOtherProject(path.dirname(file)))
      .sort(compareText),
  );

  private readonly isIgnored = lazy(() =>
    isGitIgnoredSync({ cwd: this.project.root, ignore: SKIPPED, suppressErrors: true }),
  );
  private readonly publishes = memoize(isPublishedWithDeclarations);

  private readonly isInOtherProject = memoize((folder: string): boolean => {
    const { root, members } = this.project;
    if (folder === root || members.includes(folder) || !isWithin(root, folder)) return false;
    const has = (name: string): boolean => fs.existsSync(`${folder}/${name}`);
    return (has("package.json") && SIGNS_OF_OWN_INSTALL.some(has)) || this.isInOtherProject(path.dirname(folder));
  });

  constructor(readonly project: Project) {}

  get tsconfigs(): string[] {
    return this.files().filter((file) => file.endsWith(".json"));
  }

  get sources(): string[] {
    return this.files().filter((file) => !file.endsWith(".json") && !isDeclarationFile(file));
  }

  /** Whether the scripts pass `--skipLibCheck`, so that the tsconfig need not say it. */
  get skipsLibCheck(): boolean {
    return JSON.stringify(readJsonObject(`${this.project.root}/package.json`)?.scripts ?? {}).includes(
      "--skipLibCheck",
    );
  }

  /** A mark in a generated file would be lost when it is next generated. */
  isEditable(file: string): boolean {
    return !isWithin(this.project.root, file) || !this.isIgnored()(file);
  }

  /** Whether a source belongs to a package that is published with its declarations. */
  isPublished(file: string): boolean {
    const folder = ancestorsOf(path.dirname(file)).find((each) => fs.existsSync(`${each}/package.json`));
    return folder !== undefined && this.publishes(folder);
  }
}
