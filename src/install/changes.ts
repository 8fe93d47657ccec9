import { isDeepStrictEqual } from "node:util";
import { relativePath } from "../base/paths.js";
import { labelOf } from "../base/wording.js";
import { needsOf } from "../project/importable/needs.js";
import type { InspectedFile } from "../store/inspect.js";
import type { Manifest, PackageRecord } from "../store/manifest.js";
import type { Inventory } from "./inventory.js";
import type { Job } from "./jobs.js";
import type { Problem } from "./results.js";

/** How the project differs from what the last run left. With no difference, planning again would change nothing. */
export function changesSinceLastRun(inventory: Inventory, jobs: Job[], tool: Manifest["tool"]): Problem[] {
  const { manifest } = inventory;
  if (inventory.isDamaged) return [{ cause: "damaged-manifest", message: "The saved manifest is damaged." }];
  if (!manifest) {
    if (!jobs.some(({ settings, files }) => settings ?? files.some(isRewritten))) return [];
    const isBegun = jobs.some(({ files }) => files.some(isRewritten));
    const message = isBegun ? "The last rewrite did not finish, or its manifest is gone." : "Nothing is rewritten yet.";
    return [{ cause: "not-rewritten", message }];
  }

  const isSameTool = isDeepStrictEqual(manifest.tool, tool);
  const problems = jobs.flatMap((job) => changeOf(job, inventory.project.root, isSameTool) ?? []);
  const lax = needsOf(inventory.project, inventory.discovery).allowsImplicitAny;
  if (isSameTool && !lax !== !manifest.allowsImplicitAny) {
    const message = lax ? `${lax} has noImplicitAny off now.` : "Every tsconfig has noImplicitAny on now.";
    problems.push({ cause: "imports-changed", ...(lax && { file: lax }), message });
  }
  const keys = new Set(jobs.map(({ key }) => key));
  for (const [key, record] of Object.entries(manifest.packages)) {
    if (keys.has(key)) continue;
    if (record.origin === "project") problems.push(augmentationChanged(Object.keys(record.files)));
    else problems.push({ cause: "package-changed", package: record.name, message: `${labelOf(record)} was removed.` });
  }
  if (
    manifest.layout !== inventory.discovery.layout &&
    problems.every(({ cause }) => cause === "augmentation-changed")
  ) {
    problems.push({ cause: "package-changed", message: "The links between installed packages changed." });
  }
  if (!isSameTool) {
    const earlier = manifest.tool.version === tool.version ? "another build of " : "";
    const message = `The rewrite was made by ${earlier}soundly-typed ${manifest.tool.version}, and this is ${tool.version}.`;
    problems.push({ cause: "tool-changed", message });
  }
  return problems;
}

function changeOf(job: Job, root: string, isSameTool: boolean): Problem | undefined {
  const { found, files, record, settings } = job;
  if (found.kind === "project") {
    const changed = record ? changedInputs(job, record) : files.map(({ path }) => relativePath(root, path));
    return changed.length > 0 ? augmentationChanged(changed) : undefined;
  }

  const problem = (cause: Problem["cause"], predicate: string, file?: string): Problem => {
    return { cause, package: found.name, ...(file && { file }), message: `${labelOf(found)} ${predicate}.` };
  };
  if (!record) return settings ? problem("not-rewritten", "is not rewritten") : problem("package-changed", "was added");
  if (record.version !== found.version) return problem("package-changed", `replaced version ${record.version}`);
  const changed = record.manifestHash === found.packageJsonHash ? changedInputs(job, record) : ["package.json"];
  if (changed.length > 0) return problem("package-changed", `changed (${listed(changed)})`);

  // Another version of the tool may have read other files. That the tool has changed is reported already.
  if (isSameTool && record.coverage !== job.coverage?.hash) {
    const importer = newImporterOf(job, record);
    const predicate = importer ? `was not rewritten for what ${importer} now imports` : "is imported differently now";
    return problem("imports-changed", predicate, importer);
  }
  if (settings && !record.settings) return problem("not-rewritten", "is not rewritten");
  const isStillRewritten = record.settings ?? (!job.obstacle && files.some(isRewritten));
  if (!settings && job.coverage?.covered.size === 0 && !isSameTool) return undefined;
  if (!settings && isStillRewritten) return problem("settings-changed", "is now excluded");
  if (
    settings?.profile === record.settings?.profile &&
    settings?.isForDevelopment !== record.settings?.isForDevelopment
  ) {
    const { developer, user } = job.coverage ?? {};
    const file = developer ?? user?.();
    const predicate = developer
      ? "is now imported only by tests and tools, such as"
      : "is now used by the application, through";
    if (file) return problem("settings-changed", `${predicate} ${file}`, file);
  }
  if (!isDeepStrictEqual(settings, record.settings)) return problem("settings-changed", "has different settings now");
  const isAsLeft = files.every(({ path, output }) => record.files[relativePath(found.root, path)]?.[2] === output);
  if (isAsLeft) return undefined;
  return problem("not-rewritten", files.some(isRewritten) ? "is only partly rewritten" : "is not rewritten");
}

/** The file of the project that leads to one that the last run did not cover. */
function newImporterOf({ files, coverage }: Job, { covered }: PackageRecord): string | undefined {
  const added = files.find(({ path }, index) => covered?.[index] === "0" && coverage?.importable.has(path));
  return added && coverage?.importable.get(added.path);
}

/** Files whose original is new, different or gone. */
function changedInputs({ found, files }: Job, record: PackageRecord): string[] {
  const now = new Map(files.map(({ path, hash }) => [relativePath(found.root, path), hash]));
  return [...new Set([...now.keys(), ...Object.keys(record.files)])].filter(
    (name) => now.get(name) !== record.files[name]?.[0],
  );
}

function augmentationChanged(files: string[]): Problem {
  return { cause: "augmentation-changed", message: `The project's own declarations changed (${listed(files)}).` };
}

function listed([first, ...others]: string[]): string {
  return others.length > 0 ? `${first} and ${others.length} more` : `${first}`;
}

function isRewritten({ condition }: InspectedFile): boolean {
  return condition === "rewritten";
}
