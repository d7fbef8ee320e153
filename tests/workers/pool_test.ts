// What a worker pool has in common with an executor.
import { assert, assertEquals, assertFalse, assertThrows } from "@std/assert";
import { IllegalArgumentError, WorkerPool } from "@tinyts/utils";
import { watch } from "../_support.ts";
import {
  moduleOf,
  newCells,
  newPool,
  range,
  release,
  WORK,
} from "./_workers.ts";

const TASKS = moduleOf(`
  export function hold(cells) {
    while (cells && Atomics.load(cells, 1) === 0);
    return cells ? "held" : "quick";
  }
  export const die = () => process.exit(1);
`);

Deno.test("an unordered map of a worker pool gives results as they come", async () => {
  await using pool = newPool({ size: 2, grace: 0 }, TASKS);
  const cells = newCells();
  const results = [];
  const source = [cells, ...Array(6).fill(null)];
  for await (const result of pool.map("hold", source, { ordered: false })) {
    if (results.push(result) === 6) release(cells);
  }
  assertEquals(results, [...Array(6).fill("quick"), "held"]);
  assertThrows(
    () => pool.map("hold", [], { ordered: "no" }),
    IllegalArgumentError,
  );
});

Deno.test("awaitIdle of a worker pool waits for every call", async () => {
  await using pool = newPool({ size: 2, grace: 0 }, TASKS);
  const cells = newCells();
  const calls = range(500)
    .map((i) => watch(pool.call("hold", [i === 0 ? cells : null])));
  assertFalse(await pool.awaitIdle(0.01));
  release(cells);
  assert(await pool.awaitIdle());
  assert(calls.every((call) => call.state === "resolved"));
});

Deno.test("a worker pool is idle after a crash, a forced stop or a failure to load", async () => {
  const cases = [
    [TASKS, "die", []],
    [TASKS, "hold", [newCells()], { timeout: 0.01 }],
    [moduleOf("throw 1"), "hold", []],
  ];
  for (const [url, ...call] of cases) {
    await using pool = newPool({ grace: 0 }, url);
    const seen = watch(pool.call(...call));
    assert(await pool.awaitIdle(60));
    assertEquals(seen.state, "rejected");
  }
});

Deno.test("a worker pool has a size, and a subclass may keep its own", async () => {
  class Sized extends WorkerPool {
    constructor() {
      super(WORK, { size: 1 });
      this.size = 0;
    }
  }
  assertEquals(new WorkerPool(WORK, { size: 3 }).size, 3);
  await using pool = new Sized();
  const { value } = await pool.map("echo", [7]).next();
  assertEquals([pool.size, value], [0, 7]);
});
