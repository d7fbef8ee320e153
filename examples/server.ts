// A server for Deno Deploy, or for `deno serve examples/server.ts`. It is also
// what `deno task soak` runs, on `Deno.serve` and on `node:http`.
//
//   GET /primes?below=1000000   counts primes
//   GET /job?id=7               waits until the database says that a job is done
//   GET /status                 tells how busy the pool is
//
// Each request has a time limit (504), which `&seconds=0.5` shortens. It stops
// when its client goes away or the server stops, and shares a bounded pool (503
// when full). `countPrimes` and `awaitJob` are told none of this.
import type { RequestListener } from "node:http";
import {
  Executors,
  InterruptedError,
  pause,
  RejectedExecutionError,
  TimeoutError,
  uninterruptible,
  withSignal,
  withTimeout,
} from "@tinyts/utils";

export interface Job {
  id: number;
  done: boolean;
}

export interface AppOptions {
  /** A request's time limit, which includes time in the queue. */
  seconds?: number;
  /** How many counts and queries run at once: the database's connections. */
  size?: number;
  maxQueue?: number;
  /** Asks the database, through a connection pool such as that of `pg`. */
  findJob?: (id: number) => Promise<Job | undefined>;
}

export interface Reply {
  status: number;
  body: unknown;
  headers?: Record<string, string>;
}

export interface App {
  /** Never rejects. `clientLeft` aborts when nobody waits for the reply. */
  answer(target: string, clientLeft: AbortSignal): Promise<Reply>;
  /** Interrupts every request, and waits for the queries that have begun. */
  stop(): Promise<void>;
}

export function newApp(options: AppOptions = {}): App {
  const { seconds = 2, size = 4, maxQueue = 16 } = options;
  const pool = Executors.newThreadPool(size, { maxQueue });
  const stopping = new AbortController();
  // Any query may open a connection, whose callbacks then keep the scope of
  // that query. Unshielded, one request's timeout would reach all later ones.
  const findJob = uninterruptible(
    options.findJob ?? (() => Promise.resolve(undefined)),
  );

  async function awaitJob(id: number): Promise<Reply> {
    while (true) {
      // An interrupted request leaves this queue, but would stay in the driver's.
      const job = await pool.submit(() => findJob(id));
      if (job === undefined) return refuse(404, `There is no job ${id}`);
      if (job.done) return ok(job);
      await pause(0.25);
    }
  }

  async function route({ pathname, searchParams }: URL): Promise<Reply> {
    if (pathname === "/status") {
      return ok({ active: pool.activeCount, queued: pool.queuedCount });
    }
    if (pathname === "/job") return awaitJob(wholeNumber(searchParams, "id"));
    if (pathname !== "/primes") return refuse(404, "Try /primes?below=100");
    const below = wholeNumber(searchParams, "below");
    return ok({ below, count: await pool.submit(() => countPrimes(below)) });
  }

  function limited(target: string): Promise<Reply> {
    if (!URL.canParse(target, BASE)) throw new BadRequest("Malformed URL");
    const url = new URL(target, BASE);
    const asked = Number(url.searchParams.get("seconds") ?? seconds);
    if (!(asked > 0)) throw new BadRequest("seconds must be above 0");
    return withTimeout(Math.min(asked, seconds), () => route(url));
  }

  return {
    // A request must not inherit a scope from the socket that it came on.
    answer: uninterruptible((target: string, clientLeft: AbortSignal) =>
      withSignal(
        stopping.signal,
        () => withSignal(clientLeft, () => limited(target)),
      )
        .catch((error) =>
          stopping.signal.aborted ? refuse(503, "Stopping") : replyTo(error)
        )
    ),
    async stop() {
      stopping.abort();
      await pool.shutdownAndWait();
    },
  };
}

/** For `Deno.serve`, and whatever else speaks `Request` and `Response`. */
export function fetchHandler(app: App) {
  return async (request: Request): Promise<Response> => {
    const { body, ...init } = await app.answer(request.url, request.signal);
    return Response.json(body, init);
  };
}

/** For `createServer` of `node:http`. */
export function nodeListener(app: App): RequestListener {
  return async (request, response) => {
    const client = new AbortController();
    response.on("close", () => response.writableEnded || client.abort());
    const { status, body, headers } = await app.answer(
      request.url!,
      client.signal,
    );
    response.writeHead(status, {
      "content-type": "application/json",
      ...headers,
    });
    response.end(JSON.stringify(body));
  };
}

/** `node:http` gives a path, which is no URL without a base. */
const BASE = "http://localhost";

class BadRequest extends Error {}

function wholeNumber(parameters: URLSearchParams, name: string): number {
  const value = Number(parameters.get(name) || NaN);
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new BadRequest(`${name} must be a whole number`);
}

function ok(body: unknown): Reply {
  return { status: 200, body };
}

function refuse(status: number, error: string, headers = {}): Reply {
  return { status, body: { error }, headers };
}

function replyTo(error: unknown): Reply {
  if (error instanceof BadRequest) return refuse(400, error.message);
  if (error instanceof TimeoutError) return refuse(504, error.message);
  if (error instanceof InterruptedError) return refuse(499, "Client left");
  if (error instanceof RejectedExecutionError) {
    return refuse(503, "Too busy", { "retry-after": "1" });
  }
  console.error(error);
  return refuse(500, "Internal error");
}

async function countPrimes(below: number): Promise<number> {
  let count = 0;
  for (let n = 2; n < below; n++) {
    if (isPrime(n)) count++;
    // Lets the server see other requests, and clients that have left.
    if (n % 1000 === 0) await pause(0);
  }
  return count;
}

function isPrime(n: number): boolean {
  for (let d = 2; d * d <= n; d++) if (n % d === 0) return false;
  return true;
}

export default {
  fetch: fetchHandler(newApp()),
} satisfies Deno.ServeDefaultExport;
