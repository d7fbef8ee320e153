import type { Worker } from "node:worker_threads";
import { setAlarm } from "../_core/alarm.ts";
import { IllegalStateError } from "../_core/errors.ts";
import { giveUpAtInterrupt } from "../_core/give_up.ts";
import { ignore } from "../_core/promise.ts";
import { isDeno } from "../_core/runtime.ts";
import { sleepFor } from "../_core/sleep.ts";
import { LINGER_MS } from "./_worker_protocol.ts";

/** The share of one core that `worker` uses over `seconds`; at most 0 if it exits. */
export async function cpuShare(
  worker: Worker,
  seconds: number,
): Promise<number> {
  const meter = meterOf(worker);
  let onExit = ignore;
  const exit = new Promise<number>((resolve) => onExit = () => resolve(0));
  // The meter fails for a thread that has not started, and may never answer for
  // one that exits.
  const read = (): Promise<number> =>
    giveUpAtInterrupt(() => Promise.race([meter().catch(() => 0), exit]));
  worker.once("exit", onExit);
  // Nor does a pending reading keep the process alive.
  const keepAlive = setAlarm(Infinity, ignore, { isDaemon: false });
  try {
    // Node 20 would count a worker's wait for its next call as work.
    await sleepFor(LINGER_MS / 1000);
    const before = await read();
    const start = performance.now();
    await sleepFor(seconds);
    return (await read() - before) / (performance.now() - start);
  } finally {
    keepAlive.cancel();
    worker.off("exit", onExit);
  }
}

// Gives a function for the milliseconds that the worker has been busy.
function meterOf(worker: Worker): () => Promise<number> {
  // Bun has both functions, and neither answers for a worker that spins.
  if (!("Bun" in globalThis)) {
    if (typeof worker.cpuUsage === "function") {
      return async () => {
        const { user, system } = await worker.cpuUsage();
        return (user + system) / 1000;
      };
    }
    if (!isDeno()) {
      // Time outside the event loop's wait, so a blocking call counts as well.
      return () =>
        Promise.resolve(worker.performance.eventLoopUtilization().active);
    }
  }
  throw new IllegalStateError(
    "Cannot measure worker: this runtime does not give a thread's CPU time",
  );
}
