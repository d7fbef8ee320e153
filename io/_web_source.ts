import { ignore } from "../_core/promise.ts";
import type { ByteSource } from "./_byte_source.ts";
import { IoError } from "./_errors.ts";
import { nameOf } from "./_location.ts";

export function webSource(
  stream: ReadableStream<unknown>,
  name: string,
): ByteSource {
  let reader: ReadableStreamDefaultReader<unknown> | undefined;
  return {
    name,
    read: async () => (await (reader ??= stream.getReader()).read()).value,
    close() {
      // Not awaited: the body of a cloned response ends only with its twin.
      (reader ?? stream).cancel().catch(ignore);
      reader?.releaseLock();
    },
  };
}

export function responseSource(
  response: Response,
  name: string = response.url ? nameOf(new URL(response.url)) : "the response",
): ByteSource {
  const body = response.body && webSource(response.body, name);
  return {
    name,
    read() {
      if (!response.ok) throw statusError("read", name, response);
      return body?.read();
    },
    close: () => body?.close(),
  };
}

export function urlSource(url: URL): ByteSource {
  const name = nameOf(url);
  const controller = new AbortController();
  const { signal } = controller;
  let body: ByteSource | undefined;
  return {
    name,
    async read() {
      body ??= responseSource(await fetch(url, { signal }), name);
      return body.read();
    },
    close() {
      body?.close();
      controller.abort();
    },
  };
}

export function statusError(
  action: string,
  name: string,
  { status, statusText }: Response,
): IoError {
  const message =
    `Cannot ${action} ${name}: HTTP status ${status} ${statusText}`;
  return Object.assign(new IoError(message.trimEnd()), { status });
}
