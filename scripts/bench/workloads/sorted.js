const ascending = (a, b) => a - b;

// Every key goes in, is looked up, and goes out, in three unrelated orders.
function churning(size, make, set, get, remove) {
  let state = 1;
  const next = () => state = state * 48_271 % 0x7fffffff;
  const keys = Array.from({ length: size }, next);
  // Each stride is a prime, so it reaches every index.
  const reordered = (stride) => keys.map((_, i) => keys[i * stride % size]);
  const [sought, removed] = [reordered(7919), reordered(104_729)];
  return {
    run() {
      const map = make();
      let hash = 0;
      for (let i = 0; i < size; i++) set(map, keys[i], i);
      for (const key of sought) hash = Math.imul(hash, 31) + get(map, key) | 0;
      for (const key of removed) if (remove(map, key)) hash++;
      return hash;
    },
  };
}

export const treeMap = {
  title: "`TreeMap`: 200,000 inserts, look-ups and deletes",
  size: 200_000,
  goal: 1,
  contenders: {
    async ours(size) {
      const { TreeMap } = await import("../ours.js");
      return churning(
        size,
        () => new TreeMap(ascending),
        (map, key, value) => map.set(key, value),
        (map, key) => map.get(key),
        (map, key) => map.delete(key),
      );
    },
    async "std RedBlackTree"(size) {
      const { RedBlackTree } = await import(
        "deno-std/data_structures/red_black_tree.js"
      );
      // It is a set, so a map is a set of entries. One probe serves all searches.
      const probe = { key: 0, value: 0 };
      const like = (key) => (probe.key = key, probe);
      return churning(
        size,
        () => new RedBlackTree((a, b) => a.key - b.key),
        (tree, key, value) => tree.insert({ key, value }),
        (tree, key) => tree.find(like(key)).value,
        (tree, key) => tree.remove(like(key)),
      );
    },
    async "js-sdsl OrderedMap"(size) {
      const { OrderedMap } = await import("js-sdsl");
      return churning(
        size,
        () => new OrderedMap([], ascending),
        (map, key, value) => map.setElement(key, value),
        (map, key) => map.getElementByKey(key),
        (map, key) => map.eraseElementByKey(key),
      );
    },
  },
};
