import { assertEquals } from "@std/assert";
import * as area from "@tinyts/utils/sync";

Deno.test("sync exports exactly its public names", () => {
  assertEquals(Object.keys(area).sort(), [
    "BlockingQueue",
    "CountDownLatch",
    "CyclicBarrier",
    "KeyedMutex",
    "Mutex",
    "RateLimiter",
    "Semaphore",
  ]);
});
