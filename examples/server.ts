// A server for Deno Deploy, or for `deno serve examples/server.ts`.
//
//   GET /primes?below=1000000   counts primes
//   GET /status                 tells how busy the pool is
//
// Each request has a time limit (504), stops when its client goes away, and
// shares a bounded pool (503 when full). `countPrimes` is told none of this.
import {
  checkInterrupted,
  Executors,
  InterruptedError,
  RejectedExecutionError,
  sleep,
  TimeoutError,
  withSignal,
  withTimeout,
} from "@tinyts/utils";

async function countPrimes(below: number): Promise<number> {
  let count = 0;
  for (let n = 2; n < below; n++) {
    if (isPrime(n)) count++;
    if (n % 1000 !== 0) continue;
    // Lets the server see other requests, and clients that have left.
    await sleep(0);
    checkInterrupted();
  }
  return count;
}

function isPrime(n: number): boolean {
  for (let d = 2; d * d <= n; d++) if (n % d === 0) return false;
  return true;
}

function refuse(status: number, error: string, headers = {}): Response {
  return Response.json({ error }, { status, headers });
}

/** Makes a handler with a pool of its own. `seconds` includes time in the queue. */
export function newHandler(
  { seconds = 2, size = 4, maxQueue = 16 } = {},
): (request: Request) => Promise<Response> {
  const pool = Executors.newThreadPool(size, { maxQueue });

  return async (request) => {
    const { pathname, searchParams } = new URL(request.url);
    if (pathname === "/status") {
      const { activeCount: active, queuedCount: queued } = pool;
      return Response.json({ active, queued });
    }
    if (pathname !== "/primes") return refuse(404, "Try /primes?below=100");
    const below = Number(searchParams.get("below") || NaN);
    if (!Number.isSafeInteger(below) || below < 0) {
      return refuse(400, "below must be a whole number");
    }

    try {
      const count = await withSignal(
        request.signal,
        () => withTimeout(seconds, () => pool.submit(() => countPrimes(below))),
      );
      return Response.json({ below, count });
    } catch (error) {
      if (error instanceof TimeoutError) return refuse(504, error.message);
      if (error instanceof InterruptedError) return refuse(499, "Client left");
      if (error instanceof RejectedExecutionError) {
        return refuse(503, "Too busy", { "retry-after": "1" });
      }
      throw error;
    }
  };
}

export default { fetch: newHandler() } satisfies Deno.ServeDefaultExport;
