// Node's `fetch` takes two kinds of cut-off body for whole: one with a
// `Content-Encoding` and, on Node 20, a chunked one whose connection was to close.
// `node:http` would not, but would bypass the program's proxy or its mock of
// `fetch`. So this follows the request through undici's diagnostics channels.
import { type ContextVariable, newContextVariable } from "../_core/context.ts";
import { deno } from "../_core/runtime.ts";
import { gunzip } from "./_gunzip.ts";

interface Watch {
  socket?: { readableEnded: boolean };
  isChunked?: boolean;
  isGzip?: boolean;
  isCutOff?: boolean;
}

type Message = Pick<Watch, "socket"> & {
  request: { headers: string[] };
  response: { headers: unknown[] };
};

// By undici's request, and by the response.
const watches = /* @__PURE__ */ new WeakMap<object, Watch>();
let current: ContextVariable<Watch> | undefined;

/** Gets `url`. Read the response with `bodyOf`, which fails if it is cut off. */
export async function download(
  url: URL,
  signal: AbortSignal,
): Promise<Response> {
  if (deno() || !globalThis.process?.versions?.undici) {
    return fetch(url, { signal });
  }
  const watch: Watch = {};
  const init = { signal, headers: { "accept-encoding": "gzip" } };
  const response = await (current ??= listen()).run(
    watch,
    () => fetch(url, init),
  );
  watches.set(response, watch);
  return response;
}

/** The body of `response`, from the chunks that `fetch` gives. */
export async function* bodyOf(
  response: Response,
  chunks: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  const watch = watches.get(response);
  yield* watch?.isGzip ? gunzip(chunks) : chunks;
  if (watch?.isCutOff) throw new Error("the download is cut off");
}

function listen(): ContextVariable<Watch> {
  const { subscribe } = process.getBuiltinModule("node:diagnostics_channel");
  const on = (name: string, note: (watch: Watch, m: Message) => void): void =>
    subscribe(`undici:${name}`, (message) => {
      const watch = watches.get((message as Message).request);
      if (watch) note(watch, message as Message);
    });
  subscribe("undici:request:create", (message) => {
    const [{ request }, watch] = [message as Message, current!.getStore()];
    // Not one that a wrapper of `fetch` makes for itself.
    if (watch && request.headers.includes("gzip")) watches.set(request, watch);
  });
  on("client:sendHeaders", (watch, { socket }) => watch.socket = socket);
  on("request:headers", (watch, { response: { headers } }) => {
    const find = (header: RegExp): number =>
      headers.findIndex((name, i) => header.test(`${name}:${headers[i + 1]}`));
    const gzip = find(/^content-encoding:(x-)?gzip$/i);
    // Without that header, `fetch` leaves the unpacking to us.
    if (gzip >= 0) headers.splice(gzip, 2);
    watch.isGzip = gzip >= 0;
    watch.isChunked = find(/^transfer-encoding:chunked$/i) >= 0;
  });
  // A chunked body that is whole ends before its connection does.
  on("request:trailers", (watch) => {
    watch.isCutOff = watch.isChunked && watch.socket?.readableEnded;
  });
  return newContextVariable();
}
