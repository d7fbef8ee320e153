// Uses the library on a runtime that cannot have scopes. It imports nothing of
// Node's, so that it can be bundled for any runtime.
import {
  BlockingQueue,
  CountDownLatch,
  Executors,
  FastRandom,
  future,
  IllegalStateError,
  newThread,
  orTimeout,
  pause,
  println,
  Semaphore,
  shuffle,
  sleep,
  withSignal,
  withTimeout,
  WorkerPool,
} from "@tinyts/utils";

const one = () => 1;

const NEED_SCOPES = {
  withTimeout: () => withTimeout(1, one),
  withSignal: () => withSignal(new AbortController().signal, one),
  orTimeout: () => orTimeout(new Promise(() => {}), 0.01),
  sleep: () => sleep(0.01),
  pause: () => pause(0.01),
  future: () => future(one),
  newThread: () => newThread(one).join(),
  submit: () => Executors.newThreadPool(1).submit(one),
  schedule: () => Executors.newTimer(1).schedule(0.01, one),
  take: () => new BlockingQueue().take(),
  acquire: () => new Semaphore(0).acquire(),
  await: () => new CountDownLatch(1).await(),
  WorkerPool: () => new WorkerPool("data:text/javascript,").call("f", []),
};

/** From each use that needs a scope to the message that refused it. */
export async function refusals() {
  const messages = {};
  for (const [name, use] of Object.entries(NEED_SCOPES)) {
    try {
      await use();
      messages[name] = "Not refused";
    } catch (error) {
      messages[name] = error instanceof IllegalStateError
        ? error.message
        : `Failed with ${error}`;
    }
  }
  return messages;
}

export function shuffled() {
  return shuffle([1, 2, 3, 4, 5, 6, 7, 8], new FastRandom(1));
}

export function greet() {
  println("100%d sure");
}
