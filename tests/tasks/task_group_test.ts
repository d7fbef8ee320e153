import {
  assert,
  assertEquals,
  assertInstanceOf,
  assertRejects,
  assertStrictEquals,
  assertStringIncludes,
} from "@std/assert";
import { AsyncLocalStorage } from "node:async_hooks";
import {
  IllegalArgumentError,
  IllegalStateError,
  InterruptedError,
  isInterrupted,
  pause,
  sleep,
  taskGroup,
  withTimeout,
} from "@tinyts/utils";
import { captureErrors, fakeClock, turn, watch } from "../_support.ts";
import { failsAfter, givesAfter, slowToStop } from "./_support.ts";

const boom = new Error("boom");

Deno.test("a group waits for tasks at any depth, and gives its code's value", async () => {
  using clock = fakeClock();
  const seen = watch(taskGroup((group) => {
    group.spawn(async () => {
      await pause(1);
      group.spawn(() => pause(1));
    });
    return "value";
  }));
  await clock.tick(1.5);
  assertEquals(seen.state, "pending");
  await clock.tick(0.5);
  assertEquals(seen.value, "value");
});

Deno.test("a failure interrupts the code and the tasks, even if it is caught", async () => {
  using clock = fakeClock();
  using errors = captureErrors();
  const log = [];
  const seen = watch(taskGroup(async (group) => {
    group.spawn(slowToStop(log, "task"));
    await group.spawn(failsAfter(1, boom)).catch(() => log.push("caught"));
    log.push(isInterrupted());
    await assertRejects(
      () => group.spawn(() => log.push("ran")),
      InterruptedError,
    );
  }));
  await clock.tick(2);
  assertStrictEquals(seen.error, boom);
  assertEquals([log, errors.lines], [["caught", true, "task stopped"], []]);
});

Deno.test("a failure of the code interrupts the tasks, which still clean up", async () => {
  using clock = fakeClock();
  const log = [];
  const seen = watch(taskGroup((group) => {
    group.spawn(slowToStop(log, "task"));
    throw boom;
  }));
  await clock.tick(1);
  assertEquals([seen.error, log], [boom, ["task stopped"]]);
});

Deno.test("a later failure is reported with its task's name, the first is not", async () => {
  using errors = captureErrors();
  const work = taskGroup(async (group) => {
    group.spawn(async () => {
      await sleep(100);
      throw new Error("second");
    }, { name: "%s janitor" });
    await group.spawn(() => Promise.reject(boom));
  });
  assertStrictEquals(await assertRejects(() => work), boom);
  assertEquals(errors.lines.length, 1);
  assertStringIncludes(
    errors.lines[0],
    'task "%s janitor" of thread "main": Error: second',
  );
});

Deno.test("an AbortError of a task that was not interrupted is a failure", async () => {
  const abort = new DOMException("its own", "AbortError");
  const work = taskGroup((group) =>
    void group.spawn(() => Promise.reject(abort))
  );
  assertStrictEquals(await assertRejects(() => work), abort);
});

Deno.test("interrupt stops running and queued tasks, and not the code", async () => {
  using clock = fakeClock();
  const log = [];
  const seen = watch(taskGroup(async (group) => {
    group.spawn(slowToStop(log, "running"));
    const queued = watch(group.spawn(() => log.push("queued ran")));
    await pause(1);
    group.interrupt("enough");
    const late = watch(group.spawn(() => log.push("late ran")));
    await pause(0.5);
    return [queued.error.cause, late.error.cause];
  }, { concurrency: 1 }));
  await clock.tick(2);
  assertEquals([seen.value, log], [["enough", "enough"], ["running stopped"]]);
});

Deno.test("tasks beyond the concurrency start in order, each in its spawner's context", async () => {
  using clock = fakeClock();
  const storage = new AsyncLocalStorage();
  const log = [];
  const seen = watch(taskGroup((group) => {
    for (const seconds of [3, 1, 4, 2]) {
      storage.run(seconds, () =>
        group.spawn(() => {
          log.push([storage.getStore(), clock.now]);
          return pause(seconds);
        }));
    }
  }, { concurrency: 2 }));
  await clock.tick(5);
  assertEquals(log, [[3, 0], [1, 0], [4, 1], [2, 3]]);
  assertEquals(seen.state, "resolved");
});

Deno.test("a task is tied to the group, not to the scope that spawns it", async () => {
  using clock = fakeClock();
  const seen = watch(taskGroup(async (group) => {
    let task;
    await withTimeout(1, () => task = group.spawn(givesAfter(2, "whole")))
      .catch(() => {});
    return await task;
  }));
  await clock.tick(2);
  assertEquals(seen.value, "whole");
});

Deno.test("spawn refuses bad options, and a group that has ended", async () => {
  const ended = await taskGroup(async (group) => {
    for (const options of [{ name: 1 }, { nmae: "x" }]) {
      await assertRejects(
        () => group.spawn(() => {}, options),
        IllegalArgumentError,
      );
    }
    return group;
  });
  ended.interrupt();
  await assertRejects(() => ended.spawn(() => {}), IllegalStateError, "ended");
});

Deno.test("a long chain of spawns overflows no stack, and lets timers run", async () => {
  let hasTurned = false;
  let spawns = 0;
  setTimeout(() => hasTurned = true);
  await taskGroup((group) => {
    const next = () =>
      void ((++spawns < 30_000 || !hasTurned) && group.spawn(next));
    next();
  });
  assert(hasTurned);
});

Deno.test("a failure drops 50,000 queued tasks", async () => {
  let last;
  const work = taskGroup((group) => {
    group.spawn(() => Promise.reject(boom));
    for (let i = 0; i < 50_000; i++) last = group.spawn(() => {});
  }, { concurrency: 1 });
  assertStrictEquals(await assertRejects(() => work), boom);
  const seen = watch(last);
  await turn();
  assertInstanceOf(seen.error, InterruptedError);
});
