// Rule 7, on a clock that only the work moves, so that the counts are exact.
import { assertEquals, assertLessOrEqual } from "@std/assert";
import { outputOf } from "../_process.ts";

/** The longest time between two turns, when each wait is followed by `ms` of work. */
async function longestBurst(wait, steps) {
  return Number(
    await outputOf(`
    let time = 0;
    performance.now = () => time;
    const lib = await import("@tinyts/utils");
    const queue = new lib.BlockingQueue();
    const semaphore = new lib.Semaphore(Number.MAX_SAFE_INTEGER);
    let [lastTurn, longest, isDone] = [0, 0, false];
    (function onTurn() {
      longest = Math.max(longest, time - lastTurn);
      lastTurn = time;
      if (isDone) console.log(longest);
      else setImmediate(onTurn);
    })();
    for (const ms of ${steps}) {
      await ${wait};
      time += ms;
    }
    isDone = true;`),
  );
}

for (const wait of ["lib.sleep(0)", "queue.put(1)", "semaphore.acquire()"]) {
  Deno.test(`a loop of ${wait} lets the event loop turn within 3 ms`, async () => {
    assertLessOrEqual(await longestBurst(wait, "Array(4000).fill(0.125)"), 3);
  });
}

Deno.test("quick waits do not hide the slow work that follows them", async () => {
  for (const quick of [100, 101]) {
    const steps = `[...Array(${quick}).fill(0), ...Array(50).fill(5)]`;
    assertLessOrEqual(await longestBurst("lib.sleep(0)", steps), 15);
  }
});

Deno.test("work that was due first wins, however long the loop was blocked", async () => {
  const output = await outputOf(`
    import * as lib from "@tinyts/utils";
    const works = [
      () => new Promise((go) => setTimeout(go, 10, true)),
      () => lib.sleep(0.01),
      async () => await (async () => await lib.sleep(0.01))(),
    ];
    const limits = [
      (work) => lib.orTimeout(work, 0.05),
      (work) => lib.completeOnTimeout(work, 0.05, () => false),
      (work) => lib.withTimeout(0.05, () => work),
      (work) => {
        const queue = new lib.BlockingQueue();
        work.then((value) => queue.put(value));
        return queue.poll(0.05);
      },
    ];
    const block = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 70);
    const results = [];
    for (const work of works) {
      for (const limit of limits) {
        for (const when of [(f) => f(), setImmediate]) {
          const result = limit(work());
          when(block);
          results.push(await result.catch(() => false));
        }
      }
    }
    console.log(results.filter(Boolean).length, results.length);`);
  assertEquals(output, "24 24");
});
