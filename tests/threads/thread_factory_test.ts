import { assert, assertEquals, assertThrows } from "@std/assert";
import {
  currentThread,
  Executors,
  IllegalArgumentError,
  isMarkedThread,
  KeepThreadsFactory,
  MarkedThreadsFactory,
} from "@tinyts/utils";

Deno.test("KeepThreadsFactory keeps the threads that the given factory makes", async () => {
  const inner = new KeepThreadsFactory(MarkedThreadsFactory);
  const outer = new KeepThreadsFactory(inner);
  await using pool = Executors.withFactory(outer).newThreadPool(1);
  const thread = await pool.submit(currentThread);
  assert(isMarkedThread(thread));
  for (const { allThreads } of [inner, outer]) {
    assertEquals(allThreads.map((kept) => kept === thread), [true]);
  }
});

Deno.test("KeepThreadsFactory refuses what is no factory", () => {
  for (const bad of [null, {}, 4, KeepThreadsFactory]) {
    assertThrows(
      () => new KeepThreadsFactory(bad),
      IllegalArgumentError,
      "factory.newThread must be a function",
    );
  }
});
