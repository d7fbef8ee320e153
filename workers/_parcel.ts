// Structured clone for what the plain codec refuses, with one addition: a `URL`.
import { copyContainers, type Holder, someReachable } from "./_reachable.ts";
import { isBun } from "./_runtimes.ts";

/** Where a `URL` was. One that was in several places has one `url` for all. */
type UrlSite = readonly [holder: Holder, key: string, url: { href: string }];

/**
 * A value, ready to be cloned. It is in a `Map` because Deno searches each
 * message for ports, a typed array element by element, and does not look there.
 */
export interface Parcel {
  readonly box: Map<"contents", { root: Holder; urls: UrlSite[] }>;
  /** For that search to find. */
  readonly ports: readonly object[];
}

/** The runtime's `MessagePort`, as far as the library uses it. */
export interface Port {
  postMessage(message: unknown, transfer?: readonly object[]): void;
  close(): void;
}

/** Throws, and posts nothing, if `value` cannot be cloned. */
export function postParcel(
  port: Port,
  value: unknown,
  transfer: readonly object[] = [],
): void {
  const moved = transfer.filter(isMovable);
  const ports = moved.filter((each) => !(each instanceof ArrayBuffer));
  // Where a clone refuses a URL, only a failure calls for the search for one.
  // But Deno detaches buffers even for a clone that fails.
  const mayFail = refusesUrls() && moved.length === 0;
  const withUrls = !mayFail && someReachable(value, isUrl);
  if (moved.length > 0 && ports.length === 0 && someReachable(value, isCode)) {
    structuredClone(wrap(value, withUrls, ports));
  }
  try {
    port.postMessage(wrap(value, withUrls, ports), moved);
  } catch (error) {
    if (!mayFail || !someReachable(value, isUrl)) throw error;
    port.postMessage(wrap(value, true, ports), moved);
  }
}

export function openParcel({ box }: Parcel): unknown {
  const { root, urls } = box.get("contents")!;
  const made = new Map<object, URL>();
  for (const [holder, key, url] of urls) {
    if (!made.has(url)) made.set(url, new URL(url.href));
    holder[key] = made.get(url);
  }
  return root.value;
}

/** `structuredClone`, with the addition. */
export function clone(value: unknown): unknown {
  const withUrls = someReachable(value, isUrl);
  return withUrls
    ? openParcel(structuredClone(wrap(value, true, [])))
    : structuredClone(value);
}

/** The bytes of a parcel, for another process. Detaches what is in `transfer`. */
export function serialize(
  value: unknown,
  transfer: readonly object[] = [],
): Uint8Array {
  let withUrls = false;
  someReachable([value, transfer], (part) => {
    withUrls ||= isUrl(part);
    const buffer = ArrayBuffer.isView(part) ? part.buffer : part;
    if (buffer instanceof SharedArrayBuffer) throw localError("shared memory");
    // These would arrive as empty objects.
    const local = [Blob, CryptoKey, MessagePort].find((C) => part instanceof C);
    if (local !== undefined) throw localError(`a ${local.name}`);
    return false;
  });
  const bytes = toBytes(wrap(value, withUrls, []));
  const moved = transfer.filter(isMovable) as ArrayBuffer[];
  if (moved.length > 0) structuredClone(undefined, { transfer: moved });
  return bytes;
}

// Not `v8.serialize`, which keeps a `Buffer` and parts a view from its buffer.
function toBytes(parcel: Parcel): Uint8Array {
  const v8 = process.getBuiltinModule("node:v8");
  if (isBun()) return v8.serialize(parcel);
  const serializer = new v8.Serializer();
  serializer.writeHeader();
  serializer.writeValue(parcel);
  return serializer.releaseBuffer();
}

export function deserialize(bytes: Uint8Array): unknown {
  const v8 = process.getBuiltinModule("node:v8");
  if (isBun()) return openParcel(v8.deserialize(bytes));
  const deserializer = new v8.Deserializer(bytes);
  deserializer.readHeader();
  return openParcel(deserializer.readValue());
}

function localError(what: string): TypeError {
  return new TypeError(`${what} cannot go to another process`);
}

// Small `Buffer`s share one buffer, which must stay. Node 20 knows that itself.
function isMovable(buffer: object): boolean {
  const threads = process.getBuiltinModule("node:worker_threads");
  return !threads.isMarkedAsUntransferable?.(buffer);
}

function isUrl(value: unknown): value is URL {
  return value instanceof URL;
}

function isCode(value: unknown): boolean {
  return typeof value === "function" || typeof value === "symbol" ||
    [Promise, WeakMap, WeakSet].some((Class) => value instanceof Class);
}

let isRefusing: boolean | undefined;

// Deno and Node 20 make an empty object of one.
function refusesUrls(): boolean {
  try {
    if (isRefusing === undefined) structuredClone([new URL("data:,")]);
    return isRefusing ??= false;
  } catch {
    return isRefusing = true;
  }
}

function wrap(value: unknown, withUrls: boolean, ports: object[]): Parcel {
  const contents = withUrls
    ? takeOutUrls({ value })
    : { root: { value }, urls: [] };
  return { box: new Map([["contents", contents]]), ports };
}

function takeOutUrls(original: Holder): { root: Holder; urls: UrlSite[] } {
  const hrefs = new Map<URL, { href: string }>();
  const urls: UrlSite[] = [];
  const root = copyContainers(original, (part, holder, key) => {
    if (!isUrl(part)) return part;
    if (!hrefs.has(part)) hrefs.set(part, { href: part.href });
    urls.push([holder, key, hrefs.get(part)!]);
  });
  return { root, urls };
}
