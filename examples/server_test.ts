import { fileURLToPath } from "node:url";
import { assertEquals, assertMatch, assertRejects } from "@std/assert";
import { isInterrupted, pause, withTimeout } from "@tinyts/utils";
import { type AppOptions, fetchHandler, newApp } from "./server.ts";

const ENDLESS = `/primes?below=${Number.MAX_SAFE_INTEGER}`;

function serve(options: AppOptions) {
  const app = newApp(options);
  const address = { hostname: "127.0.0.1", port: 0, onListen() {} };
  const server = Deno.serve(address, fetchHandler(app));

  async function get(path: string, signal?: AbortSignal) {
    const url = `http://127.0.0.1:${server.addr.port}${path}`;
    const response = await fetch(url, { signal });
    const { status, headers } = response;
    return { status, headers, body: await response.json() };
  }

  return {
    get,
    stop: app.stop,
    /** Starts an endless request, and gives the function that abandons it. */
    occupy() {
      const client = new AbortController();
      const gone = assertRejects(() => get(ENDLESS, client.signal));
      return () => (client.abort(), gone);
    },
    until: (active: number, queued: number) =>
      withTimeout(30, async () => {
        while (true) {
          const { body } = await get("/status");
          if (body.active === active && body.queued === queued) return;
          await pause(0.005);
        }
      }),
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}

Deno.test("server refuses bad requests", async () => {
  await using server = serve({});
  assertEquals((await server.get("/")).status, 404);
  for (const query of ["", "?below=", "?below=x", "?below=-1", "?below=1.5"]) {
    assertEquals((await server.get(`/primes${query}`)).status, 400, query);
  }
  for (const path of ["/job", "/status?seconds=0", "/status?seconds=x"]) {
    assertEquals((await server.get(path)).status, 400, path);
  }
  assertEquals((await server.get("/job?id=1")).status, 404);
});

Deno.test("server answers 504 at the limit, and the work stops", async () => {
  await using server = serve({ seconds: 0.05 });
  const { status, body } = await server.get(ENDLESS);
  assertEquals(status, 504);
  assertMatch(body.error, /0\.05/);
  await server.until(0, 0);
});

Deno.test("a client can shorten the limit, and cannot lengthen it", async () => {
  await using server = serve({ seconds: 0.05 });
  assertMatch(
    (await server.get(`${ENDLESS}&seconds=0.01`)).body.error,
    /0\.01/,
  );
  assertMatch((await server.get(`${ENDLESS}&seconds=9`)).body.error, /0\.05/);
});

Deno.test("server asks the database until a job is done", async () => {
  let asked = 0;
  await using server = serve({
    seconds: 60,
    findJob: (id) => Promise.resolve({ id, done: ++asked === 2 }),
  });
  assertEquals((await server.get("/job?id=7")).body, { id: 7, done: true });
});

Deno.test("stopping answers 503, and waits for a query without interrupting it", async () => {
  const row = Promise.withResolvers<void>();
  const events: string[] = [];
  await using server = serve({
    seconds: 60,
    async findJob(id) {
      await row.promise;
      events.push(isInterrupted() ? "interrupted" : "found");
      return { id, done: true };
    },
  });
  const reply = server.get("/job?id=7");
  await server.until(1, 0);
  const stopped = server.stop().then(() => events.push("stopped"));
  assertEquals((await reply).status, 503);
  row.resolve();
  await stopped;
  assertEquals(events, ["found", "stopped"]);
});

Deno.test("server answers 503 when full, until clients go away", async () => {
  await using server = serve({ seconds: 60, size: 1, maxQueue: 1 });
  const leaveRunning = server.occupy();
  await server.until(1, 0);
  const leaveQueued = server.occupy();
  await server.until(1, 1);

  const { status, headers } = await server.get("/primes?below=100");
  assertEquals([status, headers.get("retry-after")], [503, "1"]);

  await leaveQueued();
  await server.until(1, 0);
  await leaveRunning();
  await server.until(0, 0);
  assertEquals((await server.get("/primes?below=100")).body.count, 25);
});

Deno.test("server runs under `deno serve` with no permission", async () => {
  const script = fileURLToPath(new URL("server.ts", import.meta.url));
  await using child = new Deno.Command(Deno.execPath(), {
    args: ["serve", "--no-prompt", "--host=127.0.0.1", "--port=0", script],
    env: { NO_COLOR: "1" },
    stderr: "piped",
  }).spawn();
  const log = child.stderr.pipeThrough(new TextDecoderStream());
  let seen = "";
  let origin: string | undefined;
  for await (const text of log.values({ preventCancel: true })) {
    origin = (seen += text).match(/(http:\/\/127\.0\.0\.1:\d+)\//)?.[1];
    if (origin !== undefined) break;
  }
  assertMatch(seen, /Listening/);
  const response = await fetch(`${origin}/primes?below=10000`);
  assertEquals(await response.json(), { below: 10000, count: 1229 });
  await log.cancel();
});
