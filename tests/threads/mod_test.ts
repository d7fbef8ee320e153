import { assertEquals } from "@std/assert";
import * as area from "@tinyts/utils/threads";

Deno.test("threads exports exactly its public names", () => {
  assertEquals(Object.keys(area).sort(), [
    "BlockingQueue",
    "CountDownLatch",
    "CyclicBarrier",
    "Executor",
    "Executors",
    "KeepThreadsFactory",
    "MarkedThread",
    "MarkedThreadsFactory",
    "Pool",
    "Semaphore",
    "Thread",
    "Timer",
    "WorkerPool",
    "availableProcessors",
    "completeOnTimeout",
    "currentThread",
    "delayedFuture",
    "future",
    "isMarkedThread",
    "newThread",
    "orTimeout",
    "run",
    "runAfter",
    "runAsync",
    "theThreads",
    "threadDump",
    "transfer",
    "withSignal",
    "withThreads",
    "withTimeout",
  ]);
});
