// The frameworks whose own checker reads files that `tsc` does not.
import path from "node:path";
import { resolveFolder } from "../../base/tool.js";

export type FrameworkName = "vue" | "svelte" | "astro" | "angular";

export interface Framework {
  name: FrameworkName;
  /** What one of its files is called. */
  kind: string;
  /** Angular has none: its templates are found through its components. */
  extension?: string;
  /** The checker's command, as users know it. */
  checker: string;
  /** The package of the checker, which also brings the translator. */
  package: string;
}

export interface InstalledFramework extends Framework {
  folder: string;
}

export const FRAMEWORKS: Framework[] = [
  { name: "vue", kind: "Vue component", extension: ".vue", checker: "vue-tsc", package: "vue-tsc" },
  { name: "svelte", kind: "Svelte component", extension: ".svelte", checker: "svelte-check", package: "svelte-check" },
  { name: "astro", kind: "Astro component", extension: ".astro", checker: "astro check", package: "@astrojs/check" },
  { name: "angular", kind: "Angular template", checker: "ngc", package: "@angular/compiler-cli" },
];

/** Those whose checker a tsconfig's package has installed. */
export function installedFrameworks(tsconfig: string): InstalledFramework[] {
  return FRAMEWORKS.flatMap((framework) => {
    const folder = resolveFolder(framework.package, path.dirname(tsconfig));
    return folder === undefined ? [] : { ...framework, folder };
  });
}
