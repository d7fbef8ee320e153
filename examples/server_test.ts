import { fileURLToPath } from "node:url";
import { assertEquals, assertMatch, assertRejects } from "@std/assert";
import { checkInterrupted, sleep, withTimeout } from "@tinyts/utils";
import { newHandler } from "./server.ts";

const ENDLESS = `/primes?below=${Number.MAX_SAFE_INTEGER}`;

function serve(limits: Parameters<typeof newHandler>[0]) {
  const address = { hostname: "127.0.0.1", port: 0, onListen() {} };
  const server = Deno.serve(address, newHandler(limits));

  async function get(path: string, signal?: AbortSignal) {
    const url = `http://127.0.0.1:${server.addr.port}${path}`;
    const response = await fetch(url, { signal });
    const { status, headers } = response;
    return { status, headers, body: await response.json() };
  }

  return {
    get,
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
          await sleep(0.005);
          checkInterrupted();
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
});

Deno.test("server answers 504 at the limit, and the work stops", async () => {
  await using server = serve({ seconds: 0.05 });
  const { status, body } = await server.get(ENDLESS);
  assertEquals(status, 504);
  assertMatch(body.error, /0\.05/);
  await server.until(0, 0);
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
