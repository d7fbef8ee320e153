import { badArgument, checkOptions } from "../_core/check.ts";
import { INSPECT, inspectAs, type Inspection } from "../_core/inspect.ts";
import { quietly } from "../_core/promise.ts";
import { currentScope } from "../_core/scope.ts";
import { cpuShare } from "./_cpu_share.ts";
import type { WorkerLink } from "./_worker_link.ts";
import type { WorkerThread } from "./worker_thread.ts";

const views = /* @__PURE__ */ new WeakMap<WorkerLink, WorkerThread>();

/** The public face of a link, the same each time. */
export function threadOf(link: WorkerLink): WorkerThread {
  if (!views.has(link)) views.set(link, newView(link));
  return views.get(link)!;
}

function newView(link: WorkerLink): WorkerThread {
  const { name } = link;
  const view: WorkerThread = {
    name,
    get isAlive(): boolean {
      return link.isServing;
    },
    isSpinning: (options = {}) => quietly(() => isSpinning(link, options)),
  };
  const state = (): object => ({ name, isAlive: view.isAlive });
  return Object.defineProperty(view, INSPECT, {
    value: (...how: Inspection) =>
      inspectAs(view, "WorkerThread", undefined, state, how),
  });
}

async function isSpinning(
  link: WorkerLink,
  options: { seconds?: number; threshold?: number },
): Promise<boolean> {
  const action = "measure worker";
  checkOptions(action, options, ["seconds", "threshold"]);
  const { seconds = 1, threshold = 0.01 } = options;
  if (!Number.isFinite(seconds) || seconds <= 0) {
    throw badArgument(action, "seconds", "be positive and finite", seconds);
  }
  if (typeof threshold !== "number" || !(threshold >= 0 && threshold <= 1)) {
    throw badArgument(action, "threshold", "be from 0 to 1", threshold);
  }
  currentScope().check();
  return link.isServing && await cpuShare(link, seconds) > threshold &&
    link.isServing;
}
