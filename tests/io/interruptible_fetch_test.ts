import { text } from "node:stream/consumers";
import {
  assertEquals,
  assertInstanceOf,
  assertLess,
  assertRejects,
  assertStrictEquals,
} from "@std/assert";
import {
  IllegalArgumentError,
  InterruptedError,
  interruptibleFetch,
  newThread,
  read,
  withTimeout,
} from "@tinyts/utils";
import { outputOf } from "../_process.ts";
import { interruptWhen, serve, until } from "./_support.ts";

/** Never ends a response. At `/body` it sends the start of one. */
async function stalling() {
  const seen = { requests: 0, closed: 0 };
  const server = await serve((request, response) => {
    seen.requests++;
    response.on("close", () => seen.closed++);
    if (request.url === "/body") response.write("a");
  });
  return { ...server, seen };
}

Deno.test("interruptibleFetch passes on its arguments in every form", async () => {
  await using server = await serve(async (request, response) => {
    const { method, headers } = request;
    response.statusCode = 418;
    response.end(`${method} ${headers.tag} ${await text(request)}`);
  });
  const url = server.url();
  const init = { method: "PUT", headers: { tag: "t" } };
  for (
    const args of [
      [url.href, Object.freeze({ ...init, body: "b", signal: null })],
      [new Request(url, { ...init, body: "b" })],
      [new Request(url, init), { body: "b" }],
      [url, Object.create({ ...init, body: "b" })],
    ]
  ) {
    const response = await interruptibleFetch(...args);
    assertEquals([response.status, await response.text()], [418, "PUT t b"]);
  }
  const asInit = await interruptibleFetch(url, new Request(url, init));
  assertEquals(await asInit.text(), "PUT t ");
});

Deno.test("interruptibleFetch sends the referrer that fetch sends", async () => {
  await using server = await serve((q, r) => r.end(`${q.headers.referer}`));
  const referrer = server.url("/from").href;
  const sent = async (get) =>
    (await get(new Request(server.url(), { referrer }))).text();
  assertEquals(await sent(interruptibleFetch), await sent(fetch));
});

Deno.test("an interrupt ends a request, and its connection", async () => {
  await using server = await stalling();
  const { seen, url } = server;
  await interruptWhen(() => seen.requests, () => interruptibleFetch(url()));
  await until(() => seen.closed === 1);
});

Deno.test("an interrupt ends a body, even after an inner scope has ended", async () => {
  await using server = await stalling();
  let response;
  await interruptWhen(() => response, async () => {
    const url = server.url("/body");
    response = await withTimeout(60, () => interruptibleFetch(url));
    await response.text();
  });
  await until(() => server.seen.closed === 1);
});

Deno.test("an interrupted scope sends no request", async () => {
  await using server = await stalling();
  const thread = newThread(() => {
    thread.interrupt();
    interruptibleFetch(server.url()); // No unhandled rejection.
    return interruptibleFetch(server.url());
  });
  await assertRejects(() => thread.join(), InterruptedError);
  assertEquals(server.seen.requests, 0);
});

Deno.test("the caller's signal aborts with its own reason", async () => {
  await using server = await stalling();
  const url = server.url();
  const reason = new Error("mine");
  for (
    const start of [
      (signal) => interruptibleFetch(url, { signal }),
      (signal) => interruptibleFetch(new Request(url, { signal })),
      (signal) => interruptibleFetch(new Request(url, { signal }), {}),
    ]
  ) {
    const controller = new AbortController();
    const before = server.seen.requests;
    const failed = assertRejects(() => start(controller.signal));
    await until(() => server.seen.requests > before);
    controller.abort(reason);
    assertStrictEquals(await failed, reason);
    assertStrictEquals(
      await assertRejects(() => start(controller.signal)),
      reason,
    );
  }
});

Deno.test("the signal of init replaces that of a Request", async () => {
  const request = new Request("data:,a", { signal: AbortSignal.abort() });
  for (const signal of [null, new AbortController().signal]) {
    assertEquals(
      await read(await interruptibleFetch(request, { signal })),
      "a",
    );
  }
});

Deno.test("interruptibleFetch rejects for bad arguments", async () => {
  const signal = new AbortController();
  await assertRejects(
    () => interruptibleFetch("data:,", { signal }),
    IllegalArgumentError,
    "controller.signal",
  );
  assertInstanceOf(
    await interruptibleFetch("no url").catch((e) => e),
    TypeError,
  );
});

const PRELUDE = `
  import { interruptibleFetch, newThread, sleep, withTimeout } from "@tinyts/utils";
  import process from "node:process";
  const url = process.argv.at(-1);
  async function collect() {
    for (let i = 0; i < 5; i++) { await sleep(0.01); gc(); }
  }`;

Deno.test("a body is still aborted after garbage collections", async () => {
  await using server = await stalling();
  const program = `${PRELUDE}
    const readers = [
      (response) => response.text(),
      (response) => response.clone().text(),
      ({ body }) => body.pipeTo(new WritableStream()),
      ({ body }) => new Response(body.pipeThrough(new TransformStream())).text(),
      async ({ body }) => { for await (const _ of body); },
    ];
    const starters = [
      () => withTimeout(60, () => interruptibleFetch(url)),
      (signal) => interruptibleFetch(url, { signal }),
      (signal) => interruptibleFetch(new Request(url, { signal })),
    ];
    const controller = new AbortController();
    let reading = 0;
    const threads = starters.map((start) => newThread(() =>
      Promise.all(readers.map((read) =>
        start(controller.signal).then((r) => (reading++, read(r))).catch((e) => e.name)
      ))
    ));
    while (reading < 15) await sleep(0.01);
    await collect();
    threads[0].interrupt();
    controller.abort();
    for (const thread of threads) console.log(...new Set(await thread.join()));`;
  const args = [server.url("/body").href];
  assertEquals(
    await outputOf(program, { args, seconds: 20 }),
    "AbortError\nAbortError\nAbortError",
  );
});

Deno.test("a long-lived scope and signal keep nothing of their requests", async () => {
  const program = `${PRELUDE}
    import { getEventListeners } from "node:events";
    const { signal } = new AbortController();
    async function request(i) {
      const get = () => interruptibleFetch("data:,a", { signal });
      const response = await (i % 2 ? get() : withTimeout(60, get));
      if (i % 3) await response.text();
    }
    async function heapAfter(count) {
      for (let i = 0; i < count; i++) await request(i);
      await collect();
      await collect();
      return process.memoryUsage().heapUsed;
    }
    await newThread(async () => {
      const before = await heapAfter(4000);
      const grown = await heapAfter(4000) - before;
      console.log(grown / 4000, getEventListeners(signal, "abort").length);
    }).join();`;
  const [bytesEach, listeners] = (await outputOf(program)).split(" ");
  assertLess(Number(bytesEach), 100);
  // All share one, which stays while the runtime holds on to any response.
  assertLess(Number(listeners), 2);
});

Deno.test("a time limit names the request that it cut short, without its query", async () => {
  const { fetch } = globalThis;
  globalThis.fetch = () => new Promise(() => {});
  try {
    const request = () => interruptibleFetch("http://127.0.0.1/a?key=secret");
    const error = await assertRejects(() => withTimeout(0.01, request));
    assertEquals(error.stuckAt.map(({ on }) => on), [
      "fetch http://127.0.0.1/a",
    ]);
  } finally {
    globalThis.fetch = fetch;
  }
});
