import { assertFalse, assertRejects, assertThrows } from "@std/assert";
import {
  IllegalArgumentError,
  orTimeout,
  shuffle,
  withSignal,
  withTimeout,
  writeAll,
} from "@tinyts/utils";

const refused = (code, text) => assertRejects(code, IllegalArgumentError, text);

Deno.test("a promise in place of a value points to await", async () => {
  const lines = Promise.resolve(["a"]);
  const hint = "received a promise (missing `await`?)";
  assertThrows(() => shuffle(lines), IllegalArgumentError, hint);
  await refused(() => writeAll(new WritableStream(), lines), hint);
});

Deno.test("a function and a promise in each other's place are told apart", async () => {
  await refused(() => orTimeout(() => 1, 1), "write `work()`, not `work`");
  const error = await refused(() => withTimeout(1, Promise.resolve()), "() =>");
  assertFalse(error.message.includes("await"));
});

Deno.test("a controller in place of a signal points to its signal", async () => {
  const controller = new AbortController();
  await refused(() => withSignal(controller, () => 1), "`controller.signal`");
});
