import { census, tallyOf } from "./census.ts";
import type { Describable } from "./description.ts";
import { dumpOf } from "./dump.ts";
import { groupBy } from "./group_by.ts";
import { takeSnapshot } from "./snapshot.ts";
import { areIdle } from "./wait_graph.ts";
import { mayWarn, warn } from "./warning.ts";

/**
 * Called when the event loop has run dry. It must start no timer or turn, or the
 * loop would run dry again and again.
 */
export async function warnIfStuck(roots: () => Describable[]): Promise<void> {
  if (!mayWarn.STUCK) return;
  const counted = { stuck: census.stuck.count, idle: census.idle.count };
  if (counted.stuck === 0) return;
  const snapshot = await takeSnapshot(roots());
  const found = groupBy(
    snapshot.works,
    ({ facts: { on, owner } }) => on && tallyOf(on, owner!),
  );
  const [blocked = [], consumers = []] = [census.stuck, census.idle]
    .map((tally) => found.get(tally));
  // If a consumer was collected too, the others may have waited only for that.
  const lost = counted.idle > consumers.length
    ? 0
    : counted.stuck - blocked.length;
  if (lost <= 0 && areIdle(blocked, snapshot)) return;
  const note = lost <= 0
    ? ""
    : `\n\nWaits that are not shown: ${lost}. Nothing referred to what they wait on, ` +
      "so they were collected. Keep that in a variable of the module to see them.";
  warn(
    "STUCK",
    "The process is ending while work still waits, since nothing is left that " +
      "could wake it. If that work may be dropped, run it in a daemon thread." +
      `\n\n${dumpOf(snapshot)}${note}`,
    [],
  );
}
