// Turns a snapshot into plain data.
import { type Resource, titleOf } from "./description.ts";
import { drawDump } from "./dump_text.ts";
import type { DeadlockStep, DumpEntry, ThreadDump } from "./dump_types.ts";
import { INSPECT } from "./inspect.ts";
import { type Snapshot, taskOf, type Work } from "./snapshot.ts";
import { findCycles, isWork, type Node } from "./wait_graph.ts";

// What lies deeper starts a tree of its own, or `JSON.stringify` could overflow.
const MAX_DEPTH = 16;
const MAX_HOLDERS = 4;

export function dumpOf(snapshot: Snapshot): ThreadDump {
  const dump = {
    threads: treesOf(snapshot),
    deadlocks: findCycles(snapshot).map(stepsOf),
  };
  const text = { value: () => drawDump(dump) };
  return Object.defineProperties(dump, { toString: text, [INSPECT]: text });
}

function treesOf({ works, holders }: Snapshot): DumpEntry[] {
  const heldBy = new Map<Resource | undefined, string[]>();
  for (const [resource, all] of holders) {
    const names = all.slice(0, MAX_HOLDERS).map(holderText);
    if (all.length > names.length) {
      names.push(`${all.length - names.length} more`);
    }
    if (names.length > 0) heldBy.set(resource, names);
  }
  const main: DumpEntry = { kind: "thread", name: "main", children: [] };
  const trees = [main];
  const pending = works.filter((work) => !work.parent)
    .map((work) => ({ work, parent: main, depth: 0, thread: "main" }));
  for (let { work, parent, depth, thread } of pending) {
    const { kind, owner, on } = work.facts;
    if (kind !== undefined) {
      const entry = entryOf(work, kind, heldBy.get(on));
      if (kind !== "thread" && owner!.name !== thread) {
        entry.thread = owner!.name;
      }
      const isTree = depth === MAX_DEPTH ||
        (kind === "thread" && parent === main);
      (isTree ? trees : parent.children).push(entry);
      parent = entry;
      depth = isTree ? 1 : depth + 1;
      thread = owner!.name;
    }
    for (const member of work.members ?? []) {
      pending.push({ work: member, parent, depth, thread });
    }
  }
  return trees;
}

// Nothing in it is `undefined` or infinite, which JSON could not keep.
function entryOf(
  work: Work,
  kind: DumpEntry["kind"],
  heldBy?: string[],
): DumpEntry {
  const { name, on, owner, isInterrupted, secondsLeft = Infinity } = work.facts;
  const entry = { kind } as DumpEntry;
  if (name !== undefined) entry.name = name;
  if (kind === "thread" && owner!.isDaemon) entry.isDaemon = true;
  if (isInterrupted) entry.isInterrupted = true;
  if (secondsLeft < Infinity) {
    entry.secondsLeft = Math.round(secondsLeft * 1000) / 1000;
  }
  if (on !== undefined) entry.on = on.title;
  if (heldBy !== undefined) entry.heldBy = heldBy;
  if (work.frames?.length) entry.stack = work.frames.join("\n");
  entry.children = [];
  return entry;
}

function holderText(holder: Work | string): string {
  if (!isWork(holder)) return holder;
  const where = holder.facts.holds && holder.frames?.[0];
  return where ? `${nameOf(holder)} ${where}` : nameOf(holder);
}

function nameOf(work: Work): string {
  const { kind, name, owner } = work.facts;
  if (kind === "map" || kind === "shared run" || kind === "worker call") {
    return titleOf(kind, name);
  }
  const task = taskOf(work)?.facts;
  return task?.kind === "task" && task.name !== undefined
    ? titleOf("task", task.name)
    : titleOf("thread", owner!.name);
}

/** A cycle goes from a holder, through what it awaits, to a resource and its holder. */
function stepsOf(cycle: Node[]): DeadlockStep[] {
  const start = cycle.findLastIndex((node) => !isWork(node)) + 1;
  const nodes = [...cycle.slice(start), ...cycle.slice(0, start)];
  const steps: DeadlockStep[] = [];
  let chain: Work[] = [];
  for (const [at, node] of nodes.entries()) {
    if (isWork(node)) {
      chain.push(node);
      continue;
    }
    // The stack of a wait goes on through holds, and ends at the edge of a scope.
    const frames = chain.filter((work) => !work.facts.holds).reverse()
      .flatMap((work) => work.frames ?? []);
    steps.push({
      waiter: nameOf(chain[0]!),
      on: node.title,
      heldBy: nameOf(nodes[(at + 1) % nodes.length] as Work),
      stack: frames.join("\n"),
    });
    chain = [];
  }
  return steps;
}
