import {
  badArgument,
  checkBound,
  checkFunction,
  checkOnlyOptions,
  checkSeconds,
} from "../_core/check.ts";
import { now } from "../_core/clock.ts";
import { outsideContext } from "../_core/context.ts";
import { amended, type Description } from "../_core/description.ts";
import { quietly, ready, rejection } from "../_core/promise.ts";
import { reportFailure } from "../_core/report.ts";
import { currentScope, rootScope, runIn, Scope } from "../_core/scope.ts";
import { WaitQueue } from "../_core/wait_queue.ts";

/**
 * Options of {@linkcode singleFlight}.
 *
 * @example
 * ```ts
 * import { singleFlight, type SingleFlightOptions } from "@tinyts/utils/tasks";
 * import { assertEquals } from "@std/assert";
 *
 * const options: SingleFlightOptions<[URL], string> = {
 *   key: (url) => url.host,
 *   keepFor: 60,
 * };
 * const robots = singleFlight((url: URL) => `rules of ${url.host}`, options);
 * assertEquals(await robots(new URL("http://a.test/x")), "rules of a.test");
 * ```
 */
export interface SingleFlightOptions<Args extends unknown[], Key> {
  /** The key of a call. Without it, that is the one argument, which is no object. */
  key?: (...args: Args) => Key;
  /** Seconds for which a value is kept after its run. None by default. */
  keepFor?: number;
  /** How many values are kept; 1000 by default. The least recently used goes first. */
  maxEntries?: number;
}

/**
 * What {@linkcode singleFlight} returns.
 *
 * @example
 * ```ts
 * import { type SingleFlight, singleFlight } from "@tinyts/utils/tasks";
 * import { assertEquals } from "@std/assert";
 *
 * let version = 0;
 * const load: SingleFlight<[string], number, string> = singleFlight(
 *   (_name: string) => ++version,
 *   { keepFor: 60 },
 * );
 * await load("settings");
 * load.forget("settings");
 * assertEquals(await load("settings"), 2);
 * ```
 */
export interface SingleFlight<Args extends unknown[], Result, Key> {
  /** Joins the run for its key, or starts one. */
  (...args: Args): Promise<Result>;
  /** Drops the key's value. A run under way goes on for its callers alone. */
  forget(key: Key): void;
}

/**
 * Returns `fn` with one run shared by all the callers that have one key. The run
 * belongs to none of them: an interrupted caller stops waiting, and the run is
 * interrupted when the last has left. A failure is never kept.
 *
 * @example
 * ```ts
 * import { singleFlight } from "@tinyts/utils/tasks";
 * import { assertEquals } from "@std/assert";
 *
 * let queries = 0;
 * const findUser = singleFlight(async (id: number) => `user ${id}: ${++queries}`);
 * await Promise.all([findUser(7), findUser(7), findUser(7)]);
 * assertEquals(queries, 1);
 * ```
 */
export function singleFlight<Args extends unknown[], Result, Key = Args[0]>(
  fn: (...args: Args) => Result | PromiseLike<Result>,
  options: SingleFlightOptions<NoInfer<Args>, Key> = {},
): SingleFlight<Args, Result, Key> {
  const action = "share runs";
  checkFunction(action, "fn", fn);
  checkOnlyOptions(action, options, ["key", "keepFor", "maxEntries"]);
  const { key: keyOf = soleArgument, keepFor = 0, maxEntries = 1000 } = options;
  checkFunction(action, "key", keyOf);
  checkSeconds(action, "keepFor", keepFor);
  checkBound(action, "maxEntries", maxEntries, 1);

  const runs = new Map<unknown, Run<Result>>();
  // The least recently used comes first.
  const kept = new Map<unknown, { value: Result; until: number }>();

  function start(key: unknown, args: Args): Promise<Result> {
    const close = (): boolean => runs.get(key) === run && runs.delete(key);
    const run: Run<Result> = new Run(close, (value) => {
      if (keepFor <= 0) return;
      kept.set(key, { value, until: now() + keepFor * 1000 });
      for (const [oldest, { until }] of kept) {
        if (kept.size <= maxEntries && until > now()) break;
        kept.delete(oldest);
      }
    });
    runs.set(key, run);
    const result = run.join();
    run.start(() => fn(...args));
    return result;
  }

  function call(...args: Args): Promise<Result> {
    try {
      const key = keyOf(...args);
      currentScope().check();
      const entry = kept.get(key);
      kept.delete(key);
      if (entry === undefined || entry.until <= now()) {
        return runs.get(key)?.join() ?? start(key, args);
      }
      kept.set(key, entry);
      return ready(entry.value);
    } catch (error) {
      return rejection(error);
    }
  }

  return Object.assign(call, {
    forget(key: Key): void {
      runs.delete(key);
      kept.delete(key);
    },
  });
}

// Two equal objects are two keys, so their callers would silently share nothing.
function soleArgument(...args: unknown[]): unknown {
  const [key, second] = args;
  if (args.length <= 1 && Object(key) !== key) return key;
  const rule = "come with a `key` option";
  throw args.length > 1
    ? badArgument(
      "share run",
      "a second argument, such as the index of a map,",
      rule,
      second,
    )
    : badArgument("share run", "an object argument", rule, key);
}

/** One call of the shared function, and those who wait for it. */
class Run<T> extends Scope {
  #completion: Promise<void> | undefined = undefined;
  readonly #close: () => boolean;
  readonly #keep: (value: T) => void;
  readonly #callers = new WaitQueue<void, T>({
    resource: { title: "shared run", holders: () => [this] },
    onGiveUp: () => {
      if (this.#callers.size > 0) return;
      this.#close();
      this.interrupt("its last caller has left");
    },
  });

  /** `close` lets no more callers join, and tells whether any still could. */
  constructor(close: () => boolean, keep: (value: T) => void) {
    super(rootScope.owner);
    this.#close = close;
    this.#keep = keep;
    this.open(rootScope);
  }

  override get isTask(): boolean {
    return true;
  }

  override describe(): Description | undefined {
    return amended(super.describe(), {
      kind: "shared run",
      completion: this.#completion,
    });
  }

  join(): Promise<T> {
    return this.#callers.wait();
  }

  start(code: () => T | PromiseLike<T>): void {
    this.#completion = outsideContext(() =>
      quietly(() => runIn(this, code)).then((value) => {
        this.end();
        if (this.#close()) this.#keep(value);
        this.#callers.wakeAll(value);
      }, (error) => {
        this.end();
        this.#close();
        if (this.interrupted) reportFailure(this.owner, error, this);
        for (let caller; (caller = this.#callers.shift());) caller.fail(error);
      })
    );
  }
}
