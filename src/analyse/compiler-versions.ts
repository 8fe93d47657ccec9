/** A number that orders releases: 5.4.2 gives 5004. */
function releaseOf(version: string): number {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return major * 1000 + minor;
}

/** The bundled compiler stands in when none is installed, and has no version. Its user may have any supported one. */
const OLDEST_SUPPORTED = "5.0";

/** Whether a compiler can fall into a `typesVersions` range that starts with `<` or `<=`. */
export function mayBeBelow(version: string, range: string): boolean {
  const [, orEqual, limit = ""] = /^\s*<(=?)\s*([\d.]+)\s*$/.exec(range) ?? [];
  if (orEqual === undefined) return true;
  const isExact = !orEqual && /^\d+(?:\.\d+(?:\.0)?)?$/.test(limit);
  const last = limit.includes(".") || isExact ? releaseOf(limit) - Number(isExact) : releaseOf(`${limit}.999`);
  return releaseOf(version || OLDEST_SUPPORTED) <= last;
}

export function hasNoInfer(version: string): boolean {
  return version === "" || releaseOf(version) >= releaseOf("5.4");
}
