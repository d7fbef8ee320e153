// Draws a dump so that it fits on a screen.
import { titleOf } from "./description.ts";
import type { DeadlockStep, DumpEntry, ThreadDump } from "./dump_types.ts";
import { groupBy } from "./group_by.ts";

const MAX = { deadlocks: 5, steps: 10, frames: 4, siblings: 50 };
// So few keep their own lines, if their names differ.
const FEW = 3;
// With more siblings than this, those that differ only in names are folded too.
const MANY = 10;

export function drawDump({ threads, deadlocks }: ThreadDump): string {
  return [
    ...capped(deadlocks, MAX.deadlocks, drawDeadlock),
    ...capped(fold(threads), MAX.siblings, drawEntry),
  ].join("\n");
}

function drawDeadlock(steps: DeadlockStep[]): string[] {
  const lines = capped(steps, MAX.steps, ({ waiter, on, heldBy, stack }) => [
    `${waiter} waits on ${on}${on === heldBy ? "" : `, held by ${heldBy}`}`,
    ...drawStack(stack),
  ]);
  return ["Deadlock:", ...lines.map((line) => `  ${line}`), ""];
}

function drawEntry(alike: DumpEntry[]): string[] {
  const entry = alike[0]!;
  const children = fold(entry.children);
  const details = [
    ...drawStack(entry.stack),
    ...(entry.heldBy ?? []).filter((holder) => holder !== entry.on)
      .map((holder) => `  held by ${holder}`),
  ];
  return [
    heading(alike),
    ...details.map((line) => (children.length > 0 ? "│" : " ") + line.slice(1)),
    ...capped(children, MAX.siblings, (child) => {
      const [first, rest] = child === children.at(-1)
        ? ["└─ ", "   "]
        : ["├─ ", "│  "];
      return drawEntry(child).map((line, i) => (i === 0 ? first : rest) + line);
    }),
  ];
}

function heading(alike: DumpEntry[]): string {
  const [first, last] = [alike[0]!, alike.at(-1)!];
  const { kind, name, thread, on, secondsLeft } = first;
  const to = (other?: string): string =>
    other === undefined ? "" : ` … ${other}`;
  const who = titleOf(kind, name) +
    (last.name === name ? "" : to(JSON.stringify(last.name)));
  const what = on && `waits on ${on}${last.on === on ? "" : to(last.on)}`;
  const notes = [
    kind === "wait" ? what : who,
    kind !== "wait" && what,
    thread && `in ${titleOf("thread", thread)}`,
    first.isDaemon && "daemon",
    first.isInterrupted && "interrupted",
    secondsLeft !== undefined && `${secondsLeft} s left`,
  ];
  const repeats = alike.length > 1 ? ` × ${count(alike.length)}` : "";
  return notes.filter(Boolean).join(", ") + repeats;
}

function drawStack(stack = ""): string[] {
  return stack.split("\n", MAX.frames).filter(Boolean).map((at) => `  ${at}`);
}

function fold(entries: DumpEntry[]): DumpEntry[][] {
  const exact = new Map<string, DumpEntry[]>();
  for (const entry of entries) {
    const key = keyOf(entry, String);
    if (!exact.get(key)?.push(entry)) exact.set(key, [entry]);
    if (exact.size > MANY) break;
  }
  const groups = exact.size > MANY
    ? groupBy(entries, (entry) => keyOf(entry, firstWord))
    : exact;
  return [...groups.values()].flatMap((alike) =>
    alike.length > FEW
      ? [alike]
      : [...groupBy(alike, ({ name, thread }) => `${name} ${thread}`).values()]
  );
}

function firstWord(title: string): string {
  const end = title.indexOf(" ");
  return end < 0 ? title : title.slice(0, end);
}

function keyOf(entry: DumpEntry, shorten: (title: string) => string): string {
  const { kind, isDaemon, isInterrupted, on = "", stack, children } = entry;
  const inside = children.map((child) => keyOf(child, shorten));
  return `${kind} ${isDaemon} ${isInterrupted} ${
    shorten(on)
  } ${stack} (${inside})`;
}

function capped<T>(
  items: T[],
  max: number,
  draw: (item: T) => string[],
): string[] {
  const lines = items.slice(0, max).flatMap(draw);
  const rest = items.length - max;
  return rest > 0 ? [...lines, `… and ${count(rest)} more`] : lines;
}

function count(n: number): string {
  return String(n).replace(/\B(?=(\d{3})+$)/g, ",");
}
