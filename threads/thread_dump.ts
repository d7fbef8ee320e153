import { dumpOf } from "../_core/dump.ts";
import type { ThreadDump } from "../_core/dump_types.ts";
import { takeSnapshot } from "../_core/snapshot.ts";
import { roots } from "../_core/tracking.ts";
import { nextTurn } from "../_core/turn.ts";

/**
 * Shows every thread, task and time limit: what it waits on and where, who holds
 * that, and each deadlock. It disturbs nothing, and works in an interrupted scope.
 *
 * @example
 * ```ts
 * import { CountDownLatch, newThread, threadDump } from "@tinyts/utils";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const ready = new CountDownLatch(1, { name: "ready" });
 * await using _ = newThread(() => ready.await());
 * assertStringIncludes(String(await threadDump()), 'CountDownLatch "ready"');
 * ```
 */
export async function threadDump(): Promise<ThreadDump> {
  // After a turn, work that is between two waits has reached the second.
  await nextTurn();
  return dumpOf(await takeSnapshot(roots()));
}
