const ours = () => import("../ours.js");

// deno-lint-ignore require-await
const task = async (n) => n % 7;

function mapping(size, map) {
  const inputs = Array.from({ length: size }, (_, i) => i);
  return {
    run: async () =>
      (await map(inputs, task, { concurrency: 16 })).reduce((a, b) => a + b),
  };
}

export const mapConcurrent = {
  title: "`mapConcurrent`: 50,000 small tasks, 16 at a time",
  size: 50_000,
  goal: 1.2,
  contenders: {
    ours: async (size) => mapping(size, (await ours()).mapConcurrent),
    "p-map": async (size) => mapping(size, (await import("p-map")).default),
  },
};

function retrying(size, retry) {
  return {
    async run() {
      let total = 0;
      for (let i = 0; i < size; i++) total += await retry(() => task(i));
      return total;
    },
  };
}

export const retry = {
  title: "`retry` that succeeds at once",
  size: 50_000,
  goal: 1,
  contenders: {
    ours: async (size) => retrying(size, (await ours()).retry),
    "p-retry": async (size) =>
      retrying(size, (await import("p-retry")).default),
  },
};
