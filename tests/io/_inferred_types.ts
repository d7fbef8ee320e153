// What the compiler must infer. This file is checked, and never run.
import { createReadStream, createWriteStream } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import process from "node:process";
import {
  ImmutableTreeMap,
  LazyList,
  LinkedList,
  noParsing,
  PriorityQueue,
  read,
  readAll,
  readingAll,
  readPaths,
  Stack,
  TreeSet,
  write,
  writeAll,
} from "@tinyts/utils";

type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends
  (<X>() => X extends B ? 1 : 2) ? true : false;
declare function typeOf<A>(value: A): {
  is<B>(...mismatch: Same<A, B> extends true ? [] : [actual: A]): void;
};

declare class Bag<T> {
  static from<T>(values: Iterable<T>): Bag<T>;
  pick(): T;
  [Symbol.iterator](): Iterator<T>;
}
const parse = (line: string) => line === "" ? undefined : Number(line);

typeOf(await readAll("f")).is<string[]>();
typeOf(await readAll("f", { parse: noParsing })).is<string[]>();
typeOf(await readAll("f", { parse })).is<number[]>();
typeOf(await readAll("f", { parse: (_, n) => n > 1 || null })).is<
  (true | null)[]
>();
typeOf(await readAll("f", { parse, into: Array })).is<number[]>();
typeOf(await readAll("f", { into: Set })).is<Set<string>>();
typeOf(await readAll("f", { parse: (s) => s.length, into: Set })).is<
  Set<number>
>();
typeOf(await readAll("f", { into: LazyList })).is<LazyList<string>>();
typeOf(await readAll("f", { parse, into: LinkedList })).is<
  LinkedList<number>
>();
typeOf(await readAll("f", { into: Stack, parse: (s) => +s })).is<
  Stack<number>
>();
typeOf(await readAll("f", { parse, into: TreeSet })).is<TreeSet<number>>();
typeOf(await readAll("f", { parse, into: PriorityQueue })).is<
  PriorityQueue<number>
>();
typeOf(
  await readAll("f", {
    parse: (s, n) => [s, n] as const,
    into: ImmutableTreeMap,
  }),
).is<ImmutableTreeMap<string, number>>();
typeOf(await readAll("f", { parse, into: Float64Array })).is<
  Float64Array<ArrayBuffer>
>();
typeOf(await readAll("f", { parse, into: { from: Bag.from } })).is<
  Bag<number>
>();
typeOf(await readAll("f", { parse: (s) => +s, into: { from: (xs) => xs[0] } }))
  .is<number | undefined>();
for (const n of await readAll("f", { parse, into: Bag })) {
  typeOf(n).is<number>();
}
export const bag: Iterable<number> = await readAll("f", { parse, into: Bag });
typeOf(await readAll("f", { parse: (s) => +s, into: Int32Array })).is<
  Int32Array<ArrayBuffer>
>();
typeOf(await readAll("f", { into: { from: Bag.from } })).is<Bag<string>>();
typeOf(await readAll("f", { parse: (s) => +s, into: { from: Bag.from } })).is<
  Bag<number>
>();
typeOf(await readPaths("d")).is<string[]>();
typeOf(await readPaths("d", { into: Set })).is<Set<string>>();
typeOf(await readPaths("d", { into: TreeSet })).is<TreeSet<string>>();
for await (const n of readingAll("f", { parse })) typeOf(n).is<number>();
await using lines = readingAll("f");
typeOf((await lines.next()).value).is<string | undefined>();

declare const request: IncomingMessage, response: ServerResponse;
for (
  const input of [
    process.stdin,
    Deno.stdin.readable,
    createReadStream("f"),
    request,
  ]
) await read(input);
for (
  const output of [
    process.stdout,
    Deno.stdout.writable,
    createWriteStream("f"),
    response,
  ]
) await write(output, "");
await writeAll(new WritableStream(), lines);
