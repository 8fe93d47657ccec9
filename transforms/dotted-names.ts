// Apart from syntax.ts, which loads the compiler.

/** Whether `name` is `outer` or something declared inside it. */
export function isNamedWithin(name: string, outer: string): boolean {
  return name === outer || name.startsWith(`${outer}.`);
}
