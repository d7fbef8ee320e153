// Only compiled. `same` fails if a type has decayed, to `any` for instance.
import { checkNonNull, currentSignal, times } from "@tinyts/utils";
import { LazyList, zip } from "@tinyts/utils/collection";
import { readAll } from "@tinyts/utils/io";
import {
  BlockingQueue,
  Executors,
  withTimeout,
  WorkerPool,
} from "@tinyts/utils/threads";
import { timeIt } from "@tinyts/utils/timing";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends
  <T>() => T extends B ? 1 : 2 ? true
  : false;
declare function same<Expected>(): <Actual>(
  actual: Actual,
  ...proof: Same<Actual, Expected> extends true ? [] : [never]
) => void;

await using pool = Executors.newThreadPool(2);

same<Promise<number>>()(withTimeout(1, () => pool.submit(() => 1 + 1)));
same<Promise<string>>()(new BlockingQueue<string>().take());
same<[number, number]>()(timeIt(() => 1 + 1));
same<Promise<void>>()(times(2, () => Promise.resolve()));
same<string>()(checkNonNull(["text"].at(0)));
same<AbortSignal>()(currentSignal());
same<[number, string][]>()([...zip([1], ["a"])]);
same<string[]>()(LazyList.of(1).map(String).toArray());
same<Promise<number[]>>()(readAll("file", { parse: (line) => line.length }));

type Tasks = {
  length(text: string): number;
  words(text: string): AsyncGenerator<string>;
};
await using workers = new WorkerPool<Tasks>(new URL("file:///tasks.js"));
same<Promise<number>>()(workers.call("length", ["text"]));
for await (const word of workers.stream("words", ["a b"])) same<string>()(word);
// @ts-expect-error: its result is not iterable
workers.stream("length", ["text"]);
