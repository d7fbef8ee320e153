import {
  badArgument,
  checkBound,
  checkInteger,
  checkOptions,
  checkSeconds,
  checkString,
} from "../_core/check.ts";
import type { Host, HostEvents } from "./_host.ts";
import { ProcessHost } from "./_process_host.ts";
import { programUrl } from "./_programs.ts";
import {
  checkChildrenAvailable,
  checkThreadHeapLimit,
  checkWorkersAvailable,
} from "./_runtimes.ts";
import { ThreadHost } from "./_thread_host.ts";
import type { WorkerSpec } from "./_worker_protocol.ts";
import { availableProcessors } from "./available_processors.ts";
import type { WorkerPoolOptions } from "./worker_pool_options.ts";

/** The arguments of a pool, checked and complete. */
export interface WorkerSettings extends Omit<WorkerSpec, "argv"> {
  readonly size: number;
  readonly grace: number;
  readonly maxQueue: number;
  readonly isolation: "thread" | "process";
  readonly keepAlive: number;
}

const ACTION = "create worker pool";
const OPTIONS =
  "size name grace maxQueue isolation maxMemory keepAlive env teardown";
// MiB. With less, a runtime may abort before the worker has started.
const LEAST_MEMORY = 16;

let unnamed = 0;

export function settingsOf(
  url: URL | string,
  options: WorkerPoolOptions,
): WorkerSettings {
  if (!(url instanceof URL || typeof url === "string" && isUrl(url))) {
    const rule = 'be a URL, such as new URL("./work.ts", import.meta.url)';
    throw badArgument(ACTION, "url", rule, url);
  }
  checkWorkersAvailable();
  checkOptions(ACTION, options, OPTIONS.split(" "));
  const {
    size = availableProcessors(),
    name = `workers-${++unnamed}`,
    grace = 1,
    maxQueue = Infinity,
    isolation = "thread",
    maxMemory = Infinity,
    keepAlive = Infinity,
    env,
    teardown,
  } = options;
  checkInteger(ACTION, "size", size, 1);
  checkString(ACTION, "name", name);
  checkSeconds(ACTION, "grace", grace);
  checkBound(ACTION, "maxQueue", maxQueue, 0);
  if (isolation !== "thread" && isolation !== "process") {
    const rule = 'be "thread" or "process"';
    throw badArgument(ACTION, "isolation", rule, isolation);
  }
  if (isolation === "process") checkChildrenAvailable();
  checkBound(ACTION, "maxMemory", maxMemory, LEAST_MEMORY);
  if (maxMemory !== Infinity && isolation === "thread") checkThreadHeapLimit();
  checkSeconds(ACTION, "keepAlive", keepAlive);
  if (teardown !== undefined) checkString(ACTION, "teardown", teardown);
  return {
    url: String(url),
    name,
    size,
    grace: Math.max(grace, 0),
    maxQueue,
    isolation,
    maxMemory: maxMemory === Infinity ? undefined : maxMemory,
    keepAlive: Math.max(keepAlive, 0),
    env: env === undefined ? undefined : checkEnv(env),
    teardown,
  };
}

/** Starts one worker of such a pool. */
export function startHost(
  { url, env, maxMemory, teardown, isolation }: WorkerSettings,
  name: string,
  events: HostEvents,
): Host {
  const argv = process.argv.slice(2);
  const spec = { url, name, argv, env, maxMemory, teardown };
  return isolation === "process"
    ? new ProcessHost(spec, events)
    : new ThreadHost(programUrl("worker"), spec, events);
}

// A Windows path parses as a URL whose scheme is the drive's letter.
function isUrl(text: string): boolean {
  return URL.canParse(text) && text.indexOf(":") > 1;
}

/** Gives a copy, less what is `undefined`. */
function checkEnv(env: unknown): Record<string, string> {
  if (typeof env !== "object" || env === null || Symbol.iterator in env) {
    throw badArgument(ACTION, "env", "be an object of strings", env);
  }
  const entries = Object.entries(env).filter(([, text]) => text !== undefined);
  for (const [key, text] of entries) checkString(ACTION, `env.${key}`, text);
  return Object.fromEntries(entries);
}
