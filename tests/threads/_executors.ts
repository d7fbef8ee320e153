export async function collect(iterable, into = []) {
  for await (const value of iterable) into.push(value);
  return into;
}

export function counts(pool) {
  return [pool.activeCount, pool.queuedCount];
}
