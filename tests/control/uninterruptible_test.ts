import { assertEquals, assertThrows } from "@std/assert";
import {
  IllegalArgumentError,
  isInterrupted,
  newThread,
  uninterruptible,
} from "@tinyts/utils";

Deno.test("uninterruptible shields each call, and keeps this and the arguments", async () => {
  const subject = {
    name: "it",
    method: uninterruptible(async function (a, b) {
      await null;
      return [this.name, a, b, isInterrupted()];
    }),
  };
  const thread = newThread(
    async () => [await subject.method(1, 2), isInterrupted()],
  );
  thread.interrupt();
  assertEquals(await thread.join(), [["it", 1, 2, false], true]);
  assertEquals(subject.method.length, 2);
  assertThrows(() => uninterruptible(1), IllegalArgumentError, "fn");
});
