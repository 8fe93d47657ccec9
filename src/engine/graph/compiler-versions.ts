/** With no compiler installed, the bundled one stands in, and this is its release. */
const BUNDLED_RELEASE = "6.0";

/** A number that orders releases: 5.4.2 gives 5004. An empty version is the bundled compiler's. */
function releaseOf(version: string): number {
  const [major = 0, minor = 0] = (version || BUNDLED_RELEASE).split(".").map(Number);
  return major * 1000 + minor;
}

/** Whether a compiler can fall into a `typesVersions` range that starts with `<` or `<=`. */
export function mayBeBelow(version: string, range: string): boolean {
  const [, orEqual, limit = ""] = /^\s*<(=?)\s*([\d.]+)\s*$/.exec(range) ?? [];
  if (orEqual === undefined) return true;
  const isExact = !orEqual && /^\d+(?:\.\d+(?:\.0)?)?$/.test(limit);
  const last = limit.includes(".") || isExact ? releaseOf(limit) - Number(isExact) : releaseOf(`${limit}.999`);
  return releaseOf(version) <= last;
}

export function hasNoInfer(version: string): boolean {
  return releaseOf(version) >= releaseOf("5.4");
}
