import { setAlarm } from "../_core/alarm.ts";
import { giveUpAtInterrupt } from "../_core/give_up.ts";
import { ignore } from "../_core/promise.ts";
import { sleepFor } from "../_core/sleep.ts";
import type { WorkerLink } from "./_worker_link.ts";
import { LINGER_MS } from "./_worker_protocol.ts";

/** The share of one core that a worker uses over `seconds`; at most 0 if it exits. */
export async function cpuShare(
  link: WorkerLink,
  seconds: number,
): Promise<number> {
  let onExit = ignore;
  const exit = new Promise<number>((resolve) => onExit = () => resolve(0));
  // A worker that exits may never answer.
  const read = (): Promise<number> =>
    giveUpAtInterrupt(() => Promise.race([exit, link.host.busyTime()]));
  link.exitWatchers.add(onExit);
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
    link.exitWatchers.delete(onExit);
  }
}
