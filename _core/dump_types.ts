/**
 * What `threadDump` gives: plain data, which `JSON.stringify` keeps whole.
 * `String(dump)` draws it, with repeats folded.
 *
 * @example
 * ```ts
 * import { type ThreadDump, threadDump } from "@tinyts/utils/threads";
 * import { assertEquals } from "@std/assert";
 *
 * const dump: ThreadDump = await threadDump();
 * assertEquals([dump.threads[0]?.name, dump.deadlocks], ["main", []]);
 * ```
 */
export interface ThreadDump {
  /** `main`, and then each thread that is inside no scope. */
  threads: DumpEntry[];
  /** Each cycle of waiters and holders that no time limit will break. */
  deadlocks: DeadlockStep[][];
}

/**
 * A thread, a task, a time limit or a wait, with all that is inside it.
 *
 * @example
 * ```ts
 * import { type DumpEntry, newThread, sleep, threadDump } from "@tinyts/utils";
 * import { assertEquals } from "@std/assert";
 *
 * await using _ = newThread(() => sleep(60), { name: "idler" });
 * const { threads } = await threadDump();
 * const idler: DumpEntry = threads.find(({ name }) => name === "idler")!;
 * assertEquals(idler.children.map(({ on }) => on), ["sleep"]);
 * ```
 */
export interface DumpEntry {
  /** What it is. */
  kind:
    | "thread"
    | "task"
    | "worker call"
    | "time limit"
    | "signal"
    | "group"
    | "race"
    | "map"
    | "shared run"
    | "wait";
  /** Its name, if it has one. For a worker call, that of the function. */
  name?: string;
  /** The thread that it runs on, if that is not its parent's. */
  thread?: string;
  /** Present for a daemon thread. */
  isDaemon?: true;
  /** Present if it was interrupted, and its code has not ended. */
  isInterrupted?: true;
  /** Seconds until its own time limit, if it has one. */
  secondsLeft?: number;
  /** What it waits for, such as `Mutex "accounts"`. */
  on?: string;
  /** The first few holders of that. */
  heldBy?: string[];
  /** The async functions that await it, one to a line. */
  stack?: string;
  /** What is inside it. */
  children: DumpEntry[];
}

/**
 * One step of a deadlock. Its holder is the waiter of the next step, and the
 * last step's is that of the first.
 *
 * @example
 * ```ts
 * import { type DeadlockStep, Mutex, newThread, threadDump } from "@tinyts/utils";
 * import { assertEquals } from "@std/assert";
 *
 * const mutex = new Mutex({ name: "log" });
 * await using _ = newThread(() => mutex.withLock(() => mutex.lock()));
 * const [step]: DeadlockStep[] = (await threadDump()).deadlocks[0]!;
 * assertEquals(step?.on, 'Mutex "log"');
 * ```
 */
export interface DeadlockStep {
  /** The thread or task that waits, such as `thread "alice"`. */
  waiter: string;
  /** What it waits for. */
  on: string;
  /** The thread or task that holds that. */
  heldBy: string;
  /** The async functions of the waiter, one to a line. */
  stack: string;
}
