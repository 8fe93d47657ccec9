import { posix } from "node:path";
import { ts } from "ts-morph";
import { type PackageLookup, splitSpecifier } from "../graph/package-lookup.js";
import { isRelative, resolveRelative } from "../graph/relative.js";
import type { Sources } from "./sources.js";

/** Resolves imports to the files being rewritten. Anything else stays unresolved, before the edits and after. */
export class ModuleResolver {
  private readonly cache: ts.ModuleResolutionCache;
  private readonly known = new Map<string, string | undefined>();

  /** @param loadedFor The file that stands for a path in a program, if any. */
  constructor(
    private readonly options: ts.CompilerOptions,
    private readonly lookup: PackageLookup,
    private readonly sources: Sources,
    private readonly loadedFor: (path: string) => string | undefined,
  ) {
    this.cache = ts.createModuleResolutionCache("/", (path) => path, options);
  }

  module(specifier: string, importer: string): ts.ResolvedModuleFull | undefined {
    const resolvedFileName = this.remembered("module", specifier, importer, () => {
      const nearby = isRelative(specifier) && resolveRelative(importer, specifier, (path) => !!this.loadedFor(path));
      return nearby || this.byCompiler(this.asSibling(specifier, importer) ?? specifier, importer);
    });
    if (resolvedFileName === undefined) return undefined;
    const extension = /(?:\.d)?\.[cm]?tsx?$/.exec(resolvedFileName)?.[0] ?? ts.Extension.Dts;
    return { resolvedFileName, extension };
  }

  /** For `/// <reference types="..." />`. */
  types(name: string, importer: string): string | undefined {
    return this.remembered("types", name, importer, () => {
      const sibling = this.asSibling(name, importer);
      if (sibling !== undefined) return this.byCompiler(sibling, importer);
      const loaded = this.lookup.projectTypes(name);
      if (loaded) return this.byCompiler(`${loaded.root}/`, importer);
      const options = { ...this.options, typeRoots: [] };
      return ts.resolveTypeReferenceDirective(name, importer, options, ts.sys).resolvedTypeReferenceDirective
        ?.resolvedFileName;
    });
  }

  private remembered(
    kind: string,
    specifier: string,
    importer: string,
    find: () => string | undefined,
  ): string | undefined {
    const key = `${kind} ${importer.endsWith("cts")} ${posix.dirname(importer)} ${specifier}`;
    if (!this.known.has(key)) {
      const path = find();
      this.known.set(key, path === undefined ? undefined : this.loadedFor(path));
    }
    return this.known.get(key);
  }

  /** Tries the file's own module format first, then the other, since the user's tsconfig may choose either. */
  private byCompiler(specifier: string, importer: string): string | undefined {
    const modes = [ts.ModuleKind.ESNext, ts.ModuleKind.CommonJS] as const;
    for (const mode of importer.endsWith("cts") ? modes.toReversed() : modes) {
      const { resolvedModule } = ts.resolveModuleName(
        specifier,
        importer,
        this.options,
        ts.sys,
        this.cache,
        undefined,
        mode,
      );
      if (resolvedModule && this.loadedFor(resolvedModule.resolvedFileName)) return resolvedModule.resolvedFileName;
    }
    return undefined;
  }

  private asSibling(specifier: string, importer: string): string | undefined {
    const pkg = this.sources.packageOf(importer);
    const [name, subpath] = splitSpecifier(specifier);
    const sibling = pkg && !isRelative(specifier) ? this.lookup.sibling(pkg, name) : undefined;
    return sibling && sibling.root + (subpath || "/");
  }
}
