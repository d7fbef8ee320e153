// Each contender imports its own library, so that none pays for another's.
const ours = () => import("../ours.js");

// deno-lint-ignore require-await
const task = async (n) => n % 7;
const numbers = (size) => Array.from({ length: size }, (_, i) => i);
const sum = (values) => values.reduce((a, b) => a + b, 0);

function allAtOnce(size, start) {
  const inputs = numbers(size);
  return {
    run: async () =>
      sum(await Promise.all(inputs.map((n) => start(() => task(n))))),
  };
}

export const submit = {
  title: "`submit`: 50,000 small tasks, pool of 16",
  size: 50_000,
  goal: 1,
  denoGoal: 0.8,
  runs: 10, // the heap takes that many to reach its size
  contenders: {
    async ours(size) {
      const pool = (await ours()).Executors.newThreadPool(16);
      return allAtOnce(size, (code) => pool.submit(code));
    },
    async "p-limit"(size) {
      return allAtOnce(size, (await import("p-limit")).default(16));
    },
    async "p-queue"(size) {
      const queue = new (await import("p-queue")).default({ concurrency: 16 });
      return allAtOnce(size, (code) => queue.add(code));
    },
  },
};

function iterating(size, map) {
  const inputs = numbers(size);
  return {
    async run() {
      let total = 0;
      for await (const value of map(inputs)) total += value;
      return total;
    },
  };
}

const pMap = (backpressure) => async (size) => {
  const { pMapIterable } = await import("p-map");
  const options = { concurrency: 16, backpressure };
  return iterating(size, (inputs) => pMapIterable(inputs, task, options));
};

export const map = {
  title: "`pool.map`: 50,000 small tasks, pool of 16",
  size: 50_000,
  goal: 0.7,
  denoGoal: 0.4,
  contenders: {
    async ours(size) {
      const pool = (await ours()).Executors.newThreadPool(16);
      return iterating(size, (inputs) => pool.map(inputs, task));
    },
    "p-map (backpressure 16)": pMap(16),
    "p-map (backpressure 32)": pMap(32),
    async "std pooledMap"(size) {
      const { pooledMap } = await import("deno-std/async/pool.js");
      return iterating(size, (inputs) => pooledMap(16, inputs, task));
    },
  },
};

function oneByOne(size, call) {
  return {
    async run() {
      let total = 0;
      for (let i = 0; i < size; i++) total += await call(i);
      return total;
    },
  };
}

const timeoutPeers = {
  async "p-timeout"(size) {
    const { default: pTimeout } = await import("p-timeout");
    return oneByOne(size, (n) => pTimeout(task(n), { milliseconds: 60_000 }));
  },
  async "std deadline"(size) {
    const { deadline } = await import("deno-std/async/deadline.js");
    return oneByOne(size, (n) => deadline(task(n), 60_000));
  },
};

export const withTimeout = {
  title: "`withTimeout` on work that ends at once",
  size: 20_000,
  goal: 2,
  contenders: {
    async ours(size) {
      const { withTimeout } = await ours();
      return oneByOne(size, (n) => withTimeout(60, () => task(n)));
    },
    ...timeoutPeers,
  },
};

export const orTimeout = {
  ...withTimeout,
  title: "`orTimeout` on work that ends at once",
  contenders: {
    async ours(size) {
      const { orTimeout } = await ours();
      return oneByOne(size, (n) => orTimeout(task(n), 60));
    },
    ...timeoutPeers,
  },
};

function contending(size, locked) {
  const { run } = oneByOne(size / 100, (n) => locked(() => task(n)));
  return { run: async () => sum(await Promise.all(numbers(100).map(run))) };
}

export const withPermit = {
  title: "`withPermit`: 100 contenders for 4 permits",
  size: 50_000,
  goal: 2,
  contenders: {
    async ours(size) {
      const semaphore = new (await ours()).Semaphore(4);
      return contending(size, (code) => semaphore.withPermit(code));
    },
    async "async-mutex"(size) {
      const semaphore = new (await import("async-mutex")).Semaphore(4);
      return contending(size, (code) => semaphore.runExclusive(code));
    },
  },
};

function piping(size, put, take) {
  const consumer = oneByOne(size, take);
  async function produce() {
    for (let i = 0; i < size; i++) await put(i);
  }
  return {
    run: async () => (await Promise.all([produce(), consumer.run()]))[1],
  };
}

export const queue = {
  title: "`BlockingQueue`: a producer and a consumer, capacity 64",
  size: 500_000,
  goal: 1,
  contenders: {
    async ours(size) {
      const queue = new (await ours()).BlockingQueue(64);
      return piping(size, (n) => queue.put(n), () => queue.take());
    },
    async "std Channel"(size) {
      const { Channel } = await import("deno-std/async/channel.js");
      const channel = new Channel({ capacity: 64 });
      return piping(size, (n) => channel.send(n), () => channel.receive());
    },
  },
};
