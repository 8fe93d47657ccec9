import fs from "node:fs";
import path from "node:path";

/** Every path that is stored, compared or shown has forward slashes, on Windows too. */
export function withSlashes(file: string): string {
  return path.sep === "/" ? file : file.replaceAll(path.sep, "/");
}

/** Unlike `posix.join`, this keeps the `//server` of a Windows network path. */
export function joinPath(...parts: string[]): string {
  return withSlashes(path.join(...parts));
}

export function relativePath(from: string, to: string): string {
  if (to.startsWith(`${from}/`)) return to.slice(from.length + 1);
  return withSlashes(path.relative(from, to)) || ".";
}

export function isWithin(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

/** `folder` and the folders above it, nearest first. */
export function ancestorsOf(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestorsOf(parent)];
}

/** `folder` and those above it that are inside `root`, nearest first. */
export function foldersUpTo(root: string, folder: string): string[] {
  return ancestorsOf(folder).filter((each) => isWithin(root, each));
}

export function isInNodeModules(file: string): boolean {
  return /(^|\/)node_modules(\/|$)/.test(file);
}

/** Also true of `data.d.json.ts`, which declares `data.json`. */
export function isDeclarationFile(name: string): boolean {
  return name.endsWith("ts") && /\.d\.([cm]?ts|[^/]+\.ts)$/.test(name);
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && "code" in error && codes.includes(String(error.code));
}

/** Gives `undefined` when the path that `read` uses leads nowhere. */
export function unlessMissing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (hasCode(error, "ENOENT", "ENOTDIR", "ELOOP")) return undefined;
    throw error;
  }
}

export function realPath(file: string): string | undefined {
  try {
    return unlessMissing(() => withSlashes(fs.realpathSync.native(file)));
  } catch {
    // Windows cannot name the volume of some RAM disks and virtual drives. Node's slower way does not ask it to.
    return unlessMissing(() => withSlashes(fs.realpathSync(file)));
  }
}

export function isFolder(file: string): boolean {
  return unlessMissing(() => fs.statSync(file))?.isDirectory() ?? false;
}

/** Sorts the same way in every locale. */
export function compareText(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

/** A folder's entries in a fixed order, or none when it does not exist. */
export function entriesOf(folder: string): fs.Dirent[] {
  const entries = unlessMissing(() => fs.readdirSync(folder, { withFileTypes: true })) ?? [];
  return entries.sort((left, right) => compareText(left.name, right.name));
}

/** The installed package that a file belongs to, by its folder. */
export function packageNameIn(file: string): string | undefined {
  return /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1];
}
