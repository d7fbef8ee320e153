import { type Alarm, setAlarm } from "../_core/alarm.ts";
import { isPromiseLike } from "../_core/check.ts";
import { now } from "../_core/clock.ts";
import { runReporting } from "../_core/report.ts";
import type { Scope } from "../_core/scope.ts";
import { timeString } from "../text/time_string.ts";
import type { Group } from "./_group.ts";
import type { ConcurrentMapOptions, Progress } from "./options.ts";

/** Counts one call that has ended in `scope`. */
export type Count = (status: "fulfilled" | "rejected", scope: Scope) => void;

/** Shows the progress of `group` in the way that its options ask for, if any. */
export function followProgress(
  group: Group,
  source: object,
  { progress }: ConcurrentMapOptions,
): Count | undefined {
  if (!progress) return undefined;
  const state: Progress = { done: 0, failed: 0, total: sizeOf(source) };
  if (progress === true) group.onEnd = showBar(state);
  return (status, scope) => {
    // A call that was interrupted is neither done nor a failure.
    if (scope.interrupted) return;
    state.done++;
    if (status === "rejected") state.failed++;
    try {
      const outcome: unknown = progress === true || progress({ ...state });
      if (isPromiseLike(outcome)) runReporting(group.owner, () => outcome);
    } catch (error) {
      group.fail(error, scope);
    }
  };
}

// The size of an async source, such as a queue, says nothing of what will come.
function sizeOf(source: object): number | undefined {
  if (Symbol.asyncIterator in Object(source)) return undefined;
  if (typeof source === "string") return [...source].length;
  const { length, size = length } = source as Record<string, unknown>;
  return Number.isSafeInteger(size) ? size as number : undefined;
}

const BAR_WIDTH = 20;
const SECONDS_BETWEEN = { terminal: 0.1, log: 3 };

/** Draws `state` on stderr again and again. Gives the function that ends that. */
function showBar(state: Progress): () => void {
  const { stderr } = process;
  const start = now();
  const draw = (end: string): void => {
    const text = describe(state, (now() - start) / 1000);
    if (!stderr.isTTY) return void stderr.write(`${text}\n`);
    // A line that wraps could not be drawn over.
    const line = (barOf(state) + text).slice(0, (stderr.columns || 80) - 1);
    stderr.write(`\r${line}\x1b[K${end}`);
  };
  const seconds = SECONDS_BETWEEN[stderr.isTTY ? "terminal" : "log"];
  let alarm: Alarm;
  const drawLater = (): void => {
    alarm = setAlarm(seconds, () => (draw(""), drawLater()), {
      isDaemon: true,
    });
  };
  drawLater();
  return () => {
    alarm.cancel();
    draw("\n");
  };
}

function barOf({ done, total }: Progress): string {
  if (!total) return "";
  const filled = Math.floor(BAR_WIDTH * Math.min(done / total, 1));
  return `[${"#".repeat(filled).padEnd(BAR_WIDTH)}] `;
}

function describe({ done, failed, total }: Progress, seconds: number): string {
  const rate = done / seconds;
  const left = Math.ceil(((total ?? 0) - done) / rate);
  return [
    total === undefined ? `${done} done` : `${done}/${total}`,
    failed > 0 && `${failed} failed`,
    Number.isFinite(rate) && `${rate.toFixed(rate < 10 ? 1 : 0)}/s`,
    left > 0 && left < Infinity && `${timeString(left)} left`,
  ].filter(Boolean).join(", ");
}
