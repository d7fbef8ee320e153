import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { WorkerPool } from "@tinyts/utils/threads";

export const WORK = new URL("./fixtures/work.js", import.meta.url);

/** A pool on the fixture. Disposal does not wait for what a failed test left. */
export function newPool(options = {}, url = WORK) {
  const pool = new WorkerPool(url, { size: 1, grace: 60, ...options });
  const dispose = pool[Symbol.asyncDispose].bind(pool);
  pool[Symbol.asyncDispose] = () => (pool.shutdownNow(), dispose());
  return pool;
}

export function newCells(length = 2) {
  return new Int32Array(new SharedArrayBuffer(4 * length));
}

export async function until(test) {
  for (const end = Date.now() + 60_000; !test();) {
    if (Date.now() > end) throw new Error(`Never true: ${test}`);
    await new Promise((go) => setTimeout(go, 1));
  }
}

/** Waits until cell 0 has been marked `times` times. */
export function marked(cells, times = 1) {
  return until(() => Atomics.load(cells, 0) >= times);
}

export function release(cells) {
  Atomics.store(cells, 1, 1);
}

/** Lets the pool learn that calls are quick, so that it sends the next ahead. */
export function warmUp(pool) {
  return Promise.all(range(3000).map((i) => pool.call("echo", [i])));
}

/** Makes the pool send workers all that they can take, and see no stall. */
export function stillClock() {
  performance.now = () => 0;
  return { [Symbol.dispose]: () => delete performance.now };
}

export function range(length) {
  return Array.from({ length }, (_, i) => i);
}

export function moduleOf(source) {
  return `data:text/javascript,${encodeURIComponent(source)}`;
}

/** The start of a program that uses the fixture. */
export const PROGRAM = `import * as lib from "@tinyts/utils";
  const newPool = (options) => new lib.WorkerPool(${
  JSON.stringify(WORK)
}, options);`;

export const MORE = new URL("./fixtures/more.js", import.meta.url);

/** Runs `check(newPool, isolation)` under each isolation, on the fixture `MORE`. */
export function testBoth(name, check) {
  for (const isolation of ["thread", "process"]) {
    const open = (options = {}, url = MORE) =>
      newPool({ isolation, ...options }, url);
    Deno.test(`${name} (${isolation})`, () => check(open, isolation));
  }
}

/** A file for the fixture's `log`. Give `env` to the pool. */
export function newLog() {
  const folder = mkdtempSync(join(tmpdir(), "workers-"));
  const LOG = join(folder, "log");
  writeFileSync(LOG, "");
  return {
    env: { LOG },
    lines: () => readFileSync(LOG, "utf8").split("\n").slice(0, -1),
    [Symbol.dispose]: () => rmSync(folder, { recursive: true }),
  };
}

export async function collect(iterable, values = []) {
  for await (const value of iterable) values.push(value);
  return values;
}
