import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { joinPath, realPath } from "../../base/paths.js";
import type { InputPackage, Install } from "../model/contract.js";

/** `@scope/name/sub/path` gives `@scope/name` and `/sub/path`. */
export function splitSpecifier(specifier: string): [name: string, subpath: string] {
  const [, name = specifier, subpath = ""] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier) ?? [];
  return [name, subpath];
}

/** DefinitelyTyped calls `@scope/name` `scope__name`. */
export function typesFolder(name: string): string {
  return name.startsWith("@") ? name.slice(1).replace("/", "__") : name;
}

/** The name by which a package's declarations are imported: `@types/scope__name` gives `@scope/name`. */
export function importNameOf(name: string): string {
  return name.startsWith("@types/") ? name.slice("@types/".length).replace(/^(.+)__/, "@$1/") : name;
}

/** Finds the packages that an import can lead to, the way Node does, without loading the compiler. */
export class PackageLookup {
  private readonly byRoot = new Map<string, InputPackage>();
  private readonly byFolder = new Map<string, InputPackage | undefined>();

  constructor(private readonly install: Install) {
    for (const pkg of install.packages) if (pkg.kind === "library") this.byRoot.set(pkg.root, pkg);
  }

  /** The project's own `@types` package, which `/// <reference types>` means wherever it stands. */
  projectTypes(name: string): InputPackage | undefined {
    const { projectRoot } = this.install;
    return projectRoot === undefined ? undefined : this.installed(projectRoot, `@types/${typesFolder(name)}`);
  }

  /** The package of that name and its `@types` package, where they exist. */
  imported(importer: InputPackage, name: string): InputPackage[] {
    const sibling = this.sibling(importer, name);
    if (sibling) return [sibling];
    return [name, `@types/${typesFolder(name)}`].flatMap((folder) => this.installed(importer.root, folder) ?? []);
  }

  /** In a DefinitelyTyped checkout, `x/v16` means itself by the name `x`, and so does a package whose `paths` say so. */
  sibling(importer: InputPackage, name: string): InputPackage | undefined {
    const { typesRoot } = this.install;
    if (typesRoot === undefined || !importer.root.startsWith(`${typesRoot}/`)) return undefined;
    const folder = `${typesRoot}/${typesFolder(name)}`;
    const mapped =
      Object.hasOwn(importer.paths ?? {}, name) && this.byRoot.get(joinPath(typesRoot, importer.paths![name]!));
    if (mapped) return mapped;
    return this.byRoot.get(importer.root.startsWith(`${folder}/`) ? importer.root : folder);
  }

  /** The innermost package whose folder holds a path. */
  containing(path: string): InputPackage | undefined {
    const parent = dirname(path);
    return this.byRoot.get(path) ?? (parent === path ? undefined : this.containing(parent));
  }

  private installed(from: string, name: string): InputPackage | undefined {
    const folder = joinPath(from, "node_modules", name);
    if (!this.byFolder.has(folder)) {
      const parent = dirname(from);
      const found = this.byRoot.get(folder) ?? this.byRoot.get(realPathOf(folder));
      this.byFolder.set(folder, found ?? (parent === from ? undefined : this.installed(parent, name)));
    }
    return this.byFolder.get(folder);
  }
}

function realPathOf(path: string): string {
  // Most of these folders do not exist, and the error would cost far more than this test.
  return (existsSync(path) ? realPath(path) : undefined) ?? path;
}
