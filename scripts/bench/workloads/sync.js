const CONTENDERS = 100;

// deno-lint-ignore require-await
const task = async (n) => n % 7;

function contending(size, locked) {
  let total;
  async function contend() {
    for (let i = 0; i < size / CONTENDERS; i++) {
      const value = await locked(() => task(i));
      total += value;
    }
  }
  return {
    async run() {
      total = 0;
      await Promise.all(Array.from({ length: CONTENDERS }, contend));
      return total;
    },
  };
}

export const withLock = {
  title: "`withLock`: 100 contenders for one lock",
  size: 50_000,
  goal: 3,
  contenders: {
    async ours(size) {
      const mutex = new (await import("../ours.js")).Mutex();
      return contending(size, (code) => mutex.withLock(code));
    },
    async "async-mutex"(size) {
      const mutex = new (await import("async-mutex")).Mutex();
      return contending(size, (code) => mutex.runExclusive(code));
    },
  },
};
