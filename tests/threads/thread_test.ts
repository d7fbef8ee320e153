import {
  assert,
  assertEquals,
  assertFalse,
  assertMatch,
  assertRejects,
  assertThrows,
} from "@std/assert";
import {
  availableProcessors,
  checkInterrupted,
  currentThread,
  Executors,
  getTime,
  IllegalArgumentError,
  IllegalStateError,
  InterruptedError,
  isInterrupted,
  newThread,
  sleep,
  uninterruptibly,
} from "@tinyts/utils";
import { captureErrors, fakeClock, turn, watch } from "../_support.ts";

const fail = () => {
  throw new Error("boom");
};

Deno.test("a thread starts after newThread returns, and can be joined twice", async () => {
  let ran = false;
  const thread = newThread(() => (ran = true, currentThread()));
  assertEquals([ran, thread.isAlive, thread.isDaemon], [false, true, false]);
  assertMatch(thread.name, /^Thread-\d+$/);
  assert(await thread.join() === thread && await thread.join() === thread);
  thread.interrupt();
  assertEquals([thread.isAlive, thread.isInterrupted], [false, false]);
  assertThrows(() => thread.start(), IllegalStateError);
});

Deno.test("an unstarted thread keeps an interrupt, and belongs to its starter", async () => {
  const [early, adopted] = [0, 1].map(() =>
    newThread(isInterrupted, { start: false })
  );
  assert(await early.joined(9));
  await assertRejects(() => early.join(), IllegalStateError, "not started");
  early.interrupt();
  early.start();
  assert(await early.join());
  newThread(() => adopted.start()).interrupt();
  await turn();
  assert(await adopted.join());
});

Deno.test("main cannot be interrupted or joined, nor a thread join itself", async () => {
  const main = currentThread();
  assertEquals([main.name, main.isAlive, main.isInterrupted], [
    "main",
    true,
    false,
  ]);
  assertThrows(() => main.interrupt(), IllegalStateError, "newThread");
  await assertRejects(() => main.join(), IllegalStateError);
  await assertRejects(
    () => newThread(() => currentThread().join()).join(),
    IllegalStateError,
    "itself",
  );
  assert(Number.isInteger(availableProcessors()) && availableProcessors() >= 1);
});

Deno.test("joined counts from start, so several can share one limit", async () => {
  using clock = fakeClock();
  const start = getTime();
  const thread = newThread(() => sleep(9));
  await clock.tick(2);
  const seen = watch(thread.joined(3, { start }));
  await clock.tick(1);
  assertEquals(seen.value, false);
});

Deno.test("a failure goes to a joiner, else to onError, else to stderr", async () => {
  using errors = captureErrors();
  const handled = [];
  const onError = (error) => handled.push(error.message);
  await assertRejects(() => newThread(fail, { onError }).join(), Error, "boom");
  newThread(checkInterrupted, { onError }).interrupt();
  await newThread(fail, { onError }).joined();
  assertEquals([handled, errors.lines], [["boom"], []]);
  const lonely = newThread(fail, { name: "lonely" });
  await lonely.joined();
  await assertRejects(() => lonely.join(), Error, "boom");
  await newThread(fail, { name: "clumsy", onError: fail }).joined();
  await turn();
  assertEquals(errors.lines.map((line) => line.split("\n")[0]), [
    'Uncaught error in thread "lonely": Error: boom',
    'Uncaught error in thread "clumsy": Error: boom',
  ]);
});

Deno.test("waitForChildren waits for threads at any depth, but not for a pool's", async () => {
  using clock = fakeClock();
  const pool = Executors.newThreadPool(1);
  const parent = newThread(async () => {
    newThread(() => {
      newThread(() => void uninterruptibly(() => newThread(() => sleep(3))));
    }, { waitForChildren: true });
    return await pool.submit(() => "value");
  }, { waitForChildren: true });
  const plain = newThread(() => void newThread(() => sleep(3)));
  await clock.tick(2.999);
  assertEquals([parent.isAlive, plain.isAlive], [true, false]);
  await clock.tick(0.001);
  assertEquals(await parent.join(), "value");
});

Deno.test("a thread that waits for its children can still interrupt them", async () => {
  let child, late;
  const parent = newThread(() => {
    child = newThread(() => sleep(99));
    late = child.joined().catch(turn).then(() => newThread(() => 1));
  }, { waitForChildren: true });
  await turn();
  parent.interrupt();
  await parent.join();
  assertFalse(await child.join());
  assertEquals(await (await late).join(), 1);
});

Deno.test("disposal interrupts and waits, in an interrupted scope too", async () => {
  const events = [];
  await newThread(async () => {
    {
      await using _ = uninterruptibly(() =>
        newThread(async () => {
          events.push(await sleep(99));
          await turn();
          events.push("cleaned up");
        })
      );
      currentThread().interrupt();
    }
    events.push("after");
  }).join();
  assertEquals(events, [false, "cleaned up", "after"]);
});

Deno.test("an InterruptedError carries the first reason", async () => {
  const thread = newThread(checkInterrupted);
  thread.interrupt(0);
  thread.interrupt("second");
  assertEquals(
    (await assertRejects(() => thread.join(), InterruptedError)).cause,
    0,
  );
});

Deno.test("newThread refuses bad arguments", () => {
  assertThrows(
    () => newThread(Promise.resolve()),
    IllegalArgumentError,
    "received a promise",
  );
  for (
    const [name, value] of Object.entries({
      name: 1n,
      start: 0,
      daemon: "yes",
      signal: {},
      onError: [],
    })
  ) {
    assertThrows(
      () => newThread(() => {}, { [name]: value }),
      IllegalArgumentError,
      `${name} must`,
    );
  }
});
