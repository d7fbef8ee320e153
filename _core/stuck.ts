import type { Describable } from "./description.ts";
import { dumpOf } from "./dump.ts";
import { takeSnapshot } from "./snapshot.ts";
import { findIdle } from "./wait_graph.ts";
import { mayWarn, warn } from "./warning.ts";

/**
 * Called when the event loop has run dry. It must start no timer or turn, or the
 * loop would run dry again and again.
 */
export async function warnIfStuck(roots: () => Describable[]): Promise<void> {
  if (!mayWarn.STUCK) return;
  const snapshot = await takeSnapshot(roots());
  const idle = findIdle(snapshot);
  const isStuck = snapshot.works.some((work) => {
    const { on, owner } = work.facts;
    return on?.waiters === "stuck" && !owner!.isDaemon && !idle.has(work);
  });
  if (!isStuck) return;
  warn(
    "STUCK",
    "The process is ending while work still waits, since nothing is left that " +
      "could wake it. If that work may be dropped, run it in a daemon thread." +
      `\n\n${dumpOf(snapshot)}`,
    [],
  );
}
