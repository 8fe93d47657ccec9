export function addTo<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

export function groupBy<K, V>(values: Iterable<V>, keyOf: (value: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const value of values) addTo(groups, keyOf(value), value);
  return groups;
}

/** For code that runs for each node: V8's own `flatMap` is several times slower than a loop. */
export function flatMap<T, U>(items: readonly T[], expand: (item: T, index: number) => readonly U[] | undefined): U[] {
  const all: U[] = [];
  for (let index = 0; index < items.length; index++) {
    const some = expand(items[index]!, index);
    if (some) for (const one of some) all.push(one);
  }
  return all;
}

export function memoize<K, V>(compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    const found = known.get(key);
    if (found !== undefined || known.has(key)) return found as V;
    const value = compute(key);
    known.set(key, value);
    return value;
  };
}

export function lazy<V>(compute: () => V): () => V {
  return memoize<void, V>(compute);
}

/** The starts and everything that follows from them, nearest first. */
export function reachable<T>(starts: Iterable<T>, next: (item: T) => Iterable<T> | undefined): Set<T> {
  const found = new Set(starts);
  for (const item of found) for (const other of next(item) ?? []) found.add(other);
  return found;
}

/** How many items at the front of a sorted list pass the test. */
export function countWhile<T>(sorted: readonly T[], passes: (item: T) => boolean): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (passes(sorted[middle]!)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The same promises, reordered so that the first to settle is the first in the list. */
export function inOrderOfArrival<T>(promises: Promise<T>[]): Promise<T>[] {
  const resolvers: ((promise: Promise<T>) => void)[] = [];
  const ordered = promises.map(() => new Promise<T>((resolve) => resolvers.push(resolve)));
  resolvers.reverse();
  for (const promise of promises) {
    const fill = (): void => resolvers.pop()!(promise);
    promise.then(fill, fill);
  }
  return ordered;
}

/** What the first search that finds anything finds. */
export function firstOf<T>(...searches: (() => T[])[]): T[] {
  for (const search of searches) {
    const found = search();
    if (found.length > 0) return found;
  }
  return [];
}
