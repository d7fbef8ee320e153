/** `Map.groupBy`, which Node 20 lacks, less the items whose key is `undefined`. */
export function groupBy<T, K>(
  items: Iterable<T>,
  keyOf: (item: T) => K | undefined,
): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key !== undefined && !groups.get(key)?.push(item)) {
      groups.set(key, [item]);
    }
  }
  return groups;
}
