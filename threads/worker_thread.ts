import { badArgument, checkOptions } from "../lang/_check.ts";
import { quietly } from "../lang/_promise.ts";
import { currentScope } from "../lang/_scope.ts";
import { cpuShare } from "./_cpu_share.ts";
import type { WorkerLink } from "./_worker_link.ts";

/**
 * One operating-system thread of a `WorkerPool`.
 *
 * @example
 * ```ts
 * import { WorkerPool, type WorkerThread } from "@tinyts/utils/threads";
 * import { assertEquals, assertFalse } from "@std/assert";
 *
 * const url = "data:text/javascript,export const one = () => 1";
 * await using pool = new WorkerPool(url, { name: "ones" });
 * await pool.call("one", []);
 * const thread: WorkerThread = pool.threads[0]!;
 * assertEquals(thread.name, "ones-thread-1");
 * assertFalse(await thread.isSpinning({ seconds: 0.1, threshold: 0.5 }));
 * ```
 */
export interface WorkerThread {
  /** What `currentThread().name` gives inside it. */
  readonly name: string;
  /** False once it has exited, or the pool has given it up. */
  readonly isAlive: boolean;
  /**
   * Watches it for `seconds` (1), and tells whether it used more than
   * `threshold` (0.01) of one core. Gives `false` if it is not alive.
   *
   * Node 20 has no CPU time for a thread, so there it is the time spent outside
   * the event loop's wait. On Bun it rejects with `IllegalStateError`.
   */
  isSpinning(
    options?: { seconds?: number; threshold?: number },
  ): Promise<boolean>;
}

const views = /* @__PURE__ */ new WeakMap<WorkerLink, WorkerThread>();

/** The public face of a link, the same each time. */
export function threadOf(link: WorkerLink): WorkerThread {
  if (!views.has(link)) {
    views.set(link, {
      name: link.name,
      get isAlive(): boolean {
        return link.isServing;
      },
      isSpinning: (options = {}) => quietly(() => isSpinning(link, options)),
    });
  }
  return views.get(link)!;
}

async function isSpinning(
  link: WorkerLink,
  options: { seconds?: number; threshold?: number },
): Promise<boolean> {
  const action = "measure worker";
  checkOptions(action, options);
  const { seconds = 1, threshold = 0.01 } = options;
  if (!Number.isFinite(seconds) || seconds <= 0) {
    throw badArgument(action, "seconds", "be positive and finite", seconds);
  }
  if (typeof threshold !== "number" || !(threshold >= 0 && threshold <= 1)) {
    throw badArgument(action, "threshold", "be from 0 to 1", threshold);
  }
  currentScope().check();
  return link.isServing && await cpuShare(link.worker, seconds) > threshold &&
    link.isServing;
}
