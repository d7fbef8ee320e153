import { badArgument, checkBound } from "../_core/check.ts";

// In milliseconds. Bigints keep every field exact, however long the duration.
const UNITS = [
  ["day", 86_400_000n],
  ["hour", 3_600_000n],
  ["minute", 60_000n],
  ["second", 1000n],
  ["millisecond", 1n],
] as const;

/**
 * A duration in words: its `unitsCount` largest units that are not zero, from
 * days to milliseconds, rounded to the nearest of the last one.
 *
 * @example
 * ```ts
 * import { timeString } from "@tinyts/utils/text";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(timeString(3609.732), "1 hour, 10 seconds");
 * assertEquals(timeString(59.7, 1), "1 minute");
 * ```
 */
export function timeString(seconds: number, unitsCount = 2): string {
  const action = "format time";
  if (!Number.isFinite(seconds) || seconds < 0) {
    throw badArgument(action, "seconds", "be finite and at least 0", seconds);
  }
  checkBound(action, "unitsCount", unitsCount, 1);
  const whole = BigInt(Math.floor(seconds)) * 1000n;
  const rest = seconds % 1 * 1000;
  let total = whole + BigInt(Math.round(rest));
  const last = fieldsOf(total)[unitsCount - 1]?.size ?? 1n;
  // Not from `total`: rounded twice, 1.4996 seconds would become 2.
  if (last > 1n) total = (whole + BigInt(rest | 0) + last / 2n) / last * last;
  return fieldsOf(total).map(({ text }) => text).join(", ") || "0 seconds";
}

function fieldsOf(milliseconds: bigint): { size: bigint; text: string }[] {
  return UNITS.flatMap(([name, size]) => {
    const count = milliseconds / size;
    milliseconds %= size;
    return count
      ? { size, text: `${count} ${name}${count > 1n ? "s" : ""}` }
      : [];
  });
}
