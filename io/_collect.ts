import { badArgument } from "../_core/check.ts";
import type { Collector } from "./collector.ts";

/** Checks the option `into`, and gives the function that it stands for. */
export function collectorOf<T>(
  action: string,
  into: unknown,
): (values: T[]) => unknown {
  if (into === undefined) return (values) => values;
  if (into === Set) return (values) => new Set(values);
  const collector = into as Collector<T, unknown> | null;
  if (typeof collector?.from !== "function") {
    throw badArgument(action, "into", "be Set or have a method `from`", into);
  }
  return (values) => collector.from(values);
}
