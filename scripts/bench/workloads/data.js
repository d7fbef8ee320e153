import * as fs from "node:fs";
import { once } from "node:events";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";

const ours = () => import("../ours.js");

// Two generators give different streams, so they agree only on the mean.
function drawing(size, draw) {
  // Few enough for the sum to stay a small integer.
  function sumOfMany() {
    let sum = 0;
    for (let i = 0; i < 100_000; i++) sum += draw();
    return sum;
  }
  return {
    run() {
      let total = 0;
      for (let i = 0; i < size; i += 100_000) total += sumOfMany();
      return Math.round(total / size / 10);
    },
  };
}

const pureRand = (name) => async (size) => {
  const generator = (await import(`pure-rand/generator/${name}`))[name](42);
  const { uniformInt } = await import("pure-rand/distribution/uniformInt");
  return drawing(size, () => uniformInt(generator, 0, 999));
};

export const nextInt = {
  title: "`nextInt(1000)`",
  size: 5_000_000,
  goal: 1.5,
  contenders: {
    async ours(size) {
      const random = new (await ours()).FastRandom(42);
      return drawing(size, () => random.nextInt(1000));
    },
    "pure-rand (congruential32)": pureRand("congruential32"),
    "pure-rand (xoroshiro128plus)": pureRand("xoroshiro128plus"),
    "pure-rand (xorshift128plus)": pureRand("xorshift128plus"),
  },
};

function onFile(size, measure) {
  const folder = fs.mkdtempSync(join(tmpdir(), "bench-"));
  const path = join(folder, "lines.txt");
  const line = (_, i) =>
    `${i},some words of a log line,${i * 7919 % 100_003}\n`;
  fs.writeFileSync(path, Array.from({ length: size }, line).join(""));
  return {
    run: () => measure(path),
    close: () => fs.rmSync(folder, { recursive: true }),
  };
}

async function totalLength(lines) {
  let total = 0;
  for await (const line of lines) total += line.length;
  return total;
}

function readline(path, highWaterMark) {
  const input = fs.createReadStream(path, { highWaterMark });
  return createInterface({ input, crlfDelay: Infinity });
}

const byIterator = (chunk) => (size) =>
  onFile(size, (path) => totalLength(readline(path, chunk)));

const byEvents = (chunk) => (size) =>
  onFile(size, async (path) => {
    let total = 0;
    const lines = readline(path, chunk);
    await once(lines.on("line", (line) => total += line.length), "close");
    return total;
  });

export const lines = {
  title: "`readingAll`: 500,000 lines, by `for await`",
  size: 500_000,
  goal: 1.5,
  contenders: {
    async ours(size) {
      const { readingAll } = await ours();
      return onFile(size, (path) => totalLength(readingAll(path)));
    },
    "readline (64 KiB chunks)": byIterator(2 ** 16),
    "readline (1 MiB chunks)": byIterator(2 ** 20),
  },
};

export const lineEvents = {
  title: "`readingAll`, against `line` events, which cannot await",
  size: lines.size,
  contenders: {
    ours: lines.contenders.ours,
    "readline (64 KiB chunks)": byEvents(2 ** 16),
    "readline (1 MiB chunks)": byEvents(2 ** 20),
  },
};

function sorting(size, make, add, remove) {
  let state = 1;
  const next = () => state = state * 48_271 % 0x7fffffff;
  const values = Array.from({ length: size }, next);
  return {
    run() {
      const heap = make();
      for (const value of values) add(heap, value);
      let hash = 0;
      for (let i = 0; i < size; i++) {
        hash = Math.imul(hash, 31) + remove(heap) | 0;
      }
      return hash;
    },
  };
}

export const priorityQueue = {
  title: "`PriorityQueue`: 200,000 numbers in and out",
  size: 200_000,
  goal: 0.9,
  contenders: {
    async ours(size) {
      const { PriorityQueue } = await ours();
      const make = () => new PriorityQueue((a, b) => a - b);
      return sorting(size, make, (q, n) => q.enqueue(n), (q) => q.dequeue());
    },
    async "std BinaryHeap"(size) {
      const { BinaryHeap } = await import(
        "deno-std/data_structures/binary_heap.js"
      );
      const make = () => new BinaryHeap((a, b) => b - a);
      return sorting(size, make, (q, n) => q.push(n), (q) => q.pop());
    },
    async fastpriorityqueue(size) {
      const { default: Queue } = await import("fastpriorityqueue");
      const make = () => new Queue((a, b) => a > b);
      return sorting(size, make, (q, n) => q.add(n), (q) => q.poll());
    },
  },
};
