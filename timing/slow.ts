import { checkInteger, checkOptions, checkSeconds } from "../_core/check.ts";
import { now, ROUNDING } from "../_core/clock.ts";
import { isInterruption, quietly } from "../_core/promise.ts";
import { cutShortError } from "../_core/result_iterator.ts";
import { currentScope } from "../_core/scope.ts";
import { sleepFor } from "../_core/sleep.ts";
import { checkSource, Source } from "../_core/source.ts";

/**
 * Options of {@linkcode slow}.
 *
 * @example
 * ```ts
 * import { slow, type SlowOptions } from "@tinyts/utils/timing";
 * import { assertEquals } from "@std/assert";
 *
 * const allAtTheStart: SlowOptions = { delayedElements: 1 };
 * let text = "";
 * for await (const letter of slow("ab", 0.01, allAtTheStart)) text += letter;
 * assertEquals(text, "ab");
 * ```
 */
export interface SlowOptions {
  /** How many elements share the delay. 32 by default. */
  delayedElements?: number;
}

/**
 * The elements of `source`, slowed by `seconds` in all: an equal share before
 * each of the first `delayedElements`, and what is left at the end.
 *
 * An interrupt ends the loop with `InterruptedError`. However the loop ends,
 * the source is closed.
 *
 * @example
 * ```ts
 * import { slow, timeOf } from "@tinyts/utils/timing";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const all: number[] = [];
 * const seconds = await timeOf(async () => {
 *   for await (const n of slow([1, 2], 0.02)) all.push(n);
 * });
 * assertEquals(all, [1, 2]);
 * assert(seconds >= 0.02);
 * ```
 */
export function slow<T>(
  source: Iterable<T> | AsyncIterable<T>,
  seconds: number,
  options: SlowOptions = {},
): AsyncGenerator<Awaited<T>, void, undefined> {
  const action = "slow down";
  checkSource(action, "source", source);
  checkSeconds(action, "seconds", seconds);
  checkOptions(action, options, ["delayedElements"]);
  const { delayedElements = 32 } = options;
  checkInteger(action, "delayedElements", delayedElements, 0);
  const elements = slowed(source, seconds * 1000, delayedElements);
  // A generator's own promise would make an interrupt an unhandled rejection.
  const next = elements.next.bind(elements);
  let cutShort: Error | undefined;
  elements.next = () =>
    quietly(async () => {
      try {
        const step = await next();
        if (cutShort !== undefined) throw cutShort;
        return step;
      } catch (error) {
        if (isInterruption(error)) cutShort = cutShortError(error);
        throw error;
      }
    });
  return elements;
}

async function* slowed<T>(
  iterable: Iterable<T> | AsyncIterable<T>,
  totalMs: number,
  shares: number,
): AsyncGenerator<Awaited<T>, void, undefined> {
  // Timers overshoot, so each pause makes up the total that is due by then.
  let addedMs = 0;
  const addUpTo = async (dueMs: number): Promise<void> => {
    const start = now();
    const leftMs = dueMs - addedMs > ROUNDING ? dueMs - addedMs : 0;
    if (!await sleepFor(leftMs / 1000)) currentScope().check();
    if (leftMs > 0) addedMs += now() - start;
  };
  const source = new Source(iterable);
  try {
    for (let count = 1;; count++) {
      const step = await source.next();
      if (step.done) break;
      await addUpTo(count <= shares ? totalMs * count / shares : 0);
      yield step.value;
    }
    await addUpTo(totalMs);
  } finally {
    await source.close();
  }
}
