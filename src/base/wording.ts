/** How messages name a package. */
export function labelOf({ name, version, kind }: { name: string; version: string; kind?: string }): string {
  const label = version === "" ? name : `${name}@${version}`;
  return kind === "standard-library" ? `${label} (standard library)` : label;
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** `toLocaleString` would load the locale data, which costs more than the rest of the report. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}
