import { createServer } from "node:net";
import { gzipSync } from "node:zlib";
import { assert, assertEquals, assertRejects } from "@std/assert";
import { findResourceAsStream, read } from "@tinyts/utils/io";
import { bytes, serve } from "./_support.ts";

const TEXT = Array.from({ length: 50_000 }, (_, i) => i * 7919).join("\n");
const GZIP = "content-encoding: gzip\r\n";
const CHUNKED = "transfer-encoding: chunked\r\n";
const chunk = (data) => bytes(`${data.length.toString(16)}\r\n`, data, "\r\n");

/** Reads from a server that redirects, sends `headers` and `body`, and hangs up. */
async function served(headers, body, call) {
  const head = "connection: close\r\n";
  const server = createServer((socket) =>
    socket.on("error", () => {}).once("data", (request) =>
      socket.end(
        request.includes("GET /new")
          ? bytes(`HTTP/1.1 200 OK\r\n${head}${headers}\r\n`, body)
          : `HTTP/1.1 302 Found\r\n${head}location: /new\r\ncontent-length: 0\r\n\r\n`,
      ))
  );
  await new Promise((go) => server.listen(0, "127.0.0.1", go));
  try {
    return await call(new URL(`http://127.0.0.1:${server.address().port}/old`));
  } finally {
    await new Promise((go) => server.close(go));
  }
}

const packed = gzipSync(TEXT);
const half = packed.subarray(0, packed.length >> 1);
const chunked = (data) => bytes(chunk(data), "0\r\n\r\n");
// Each has its headers, a whole body, and one that is cut off.
const KINDS = {
  "in chunks": [CHUNKED, chunked(TEXT), chunk(TEXT)],
  "of gzip in chunks": [GZIP + CHUNKED, chunked(packed), chunk(half)],
  "of gzip, in whole chunks": [GZIP + CHUNKED, chunked(packed), chunked(half)],
  "of gzip with no length": [GZIP, packed, half],
};
const asResource = async (url) => read(await findResourceAsStream(url, "old"));

for (const [kind, [headers, whole, cut]] of Object.entries(KINDS)) {
  Deno.test(`a download ${kind} is an error if it is cut off`, async () => {
    for (const call of [read, asResource]) {
      assert(await served(headers, whole, call) === TEXT);
      await assertRejects(
        () => served(headers, cut, call),
        Error,
        "read http://",
      );
    }
  });
}

Deno.test("an empty download may claim to be gzip", async () => {
  assertEquals(await served(GZIP + "content-length: 0\r\n", "", read), "");
});

Deno.test("a download goes through the program's fetch, and leaves its other requests alone", async () => {
  await using server = await serve((_, response) =>
    response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync("a"))
  );
  const { fetch } = globalThis;
  let token;
  globalThis.fetch = async (...args) => {
    token = await (await fetch(server.url("/token"))).text();
    return fetch(...args);
  };
  try {
    assertEquals([await read(server.url()), token], ["a", "a"]);
  } finally {
    globalThis.fetch = fetch;
  }
});
