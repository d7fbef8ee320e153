// How much work is queued, by what it would be if the event loop ran dry. Work in
// a deadlock is often garbage, and once it is collected only this count is left.
import type { Owner, Resource } from "./description.ts";

export interface Tally {
  count: number;
}

export const census = {
  stuck: { count: 0 },
  idle: { count: 0 },
  other: { count: 0 },
} satisfies Record<string, Tally>;

export function tallyOf({ waiters }: Resource, owner: Owner): Tally {
  if (waiters === "idle") return census.idle;
  return waiters === "stuck" && !owner.isDaemon ? census.stuck : census.other;
}
