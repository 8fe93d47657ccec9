/** Something worth knowing that did not stop the run. `code` is stable; the wording of `message` is not. */
export interface Warning {
  code:
    | "bundled-compiler"
    | "bundled-package"
    | "damaged-manifest"
    | "edited-file"
    | "foreign-lib-package"
    | "formatter-failed"
    | "hook-limit"
    | "lax-tsconfig"
    | "lib-merge"
    | "lib-packages-stale"
    | "lib-reference"
    | "lib-replacement-off"
    | "linked-package"
    | "loose-files"
    | "new-import"
    | "no-declarations"
    | "not-a-dependency"
    | "not-confirmed"
    | "old-compiler"
    | "original-lost"
    | "outside-project"
    | "package-withdrawn"
    | "side-effects-cache"
    | "unused-config";
  message: string;
}
