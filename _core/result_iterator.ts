import { IllegalStateError } from "./errors.ts";
import { ignore, isInterruption } from "./promise.ts";
import { userFrames } from "./stack.ts";
import { mayWarn, warn } from "./warning.ts";

/** Work that starts at the first read of its results. */
export interface ResultSource<R> {
  next(): Promise<IteratorResult<R>>;
  /** Interrupts what is in flight, and waits for the cleanup. */
  stop(): Promise<void>;
}

/** The disposable iterator that `map` and its relatives return. */
export function resultIterator<R>(
  method: string,
  source: ResultSource<R>,
): AsyncIterableIterator<R> & AsyncDisposable {
  const use: Use = { method, isUsed: false, awaitedAt: undefined };
  const used = (): ResultSource<R> => {
    if (!use.isUsed) unread.delete(use);
    use.isUsed = true;
    return source;
  };
  const iterator = {
    next: () => used().next(),
    return: () => used().stop().then(endOfIteration),
    [Symbol.asyncDispose]: () => used().stop(),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
  // `await` reads `then`, finds none, and gives the iterator with nothing run.
  return Object.defineProperty(iterator, "then", {
    get: () => void noteAwait(iterator, use),
  });
}

export function endOfIteration(): IteratorReturnResult<undefined> {
  return { done: true, value: undefined };
}

/**
 * For every read after the one that an interrupt failed. To say "done" would
 * pass part of the results off as all of them.
 */
export function cutShortError(cause: unknown): IllegalStateError {
  return new IllegalStateError(
    "Cannot read on: an interrupt has closed this iterator before its end",
    { cause },
  );
}

/**
 * `for await` does not call `return` after a failed read, so the failure itself
 * stops `source`, and waits for that. An interrupt also fails all later reads.
 */
export function stoppingOnFailure<T>(
  read: Promise<T>,
  source: { cutShort(error: Error): void; stop(): Promise<void> },
): Promise<T> {
  const result: Promise<T> = read.catch(async (error) => {
    if (isInterruption(error)) {
      result.catch(ignore);
      source.cutShort(cutShortError(error));
    }
    await source.stop().catch(ignore);
    throw error;
  });
  return result;
}

interface Use {
  readonly method: string;
  isUsed: boolean;
  awaitedAt: string[] | undefined;
}

// Awaited and not read. That is no mistake yet: an async function may return one.
const unread = /* @__PURE__ */ new Set<Use>();
let collected: FinalizationRegistry<Use> | undefined;

function noteAwait(iterator: object, use: Use): void {
  if (use.isUsed || use.awaitedAt || !mayWarn.UNREAD_MAP) return;
  use.awaitedAt = userFrames();
  unread.add(use);
  if (collected === undefined) {
    collected = new FinalizationRegistry(warnIfUnread);
    process.on("beforeExit", () => unread.forEach(warnIfUnread));
  }
  collected.register(iterator, use);
}

function warnIfUnread(use: Use): void {
  if (!unread.delete(use)) return;
  warn(
    "UNREAD_MAP",
    `The result of ${use.method}() was awaited and never read, so nothing ran. ` +
      "Read it with `for await`, or use mapConcurrent() for an array.",
    use.awaitedAt,
  );
}
