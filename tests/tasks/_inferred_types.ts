// Checked by the compiler, and never run.
import * as lib from "@tinyts/utils";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends
  (<T>() => T extends B ? 1 : 2) ? true
  : false;
const is = <Expected>() =>
<Actual>(
  _: Actual,
  ..._same: Same<Actual, Expected> extends true ? [] : [never]
) => {};

const number = () => Promise.resolve(1);
const text = () => "a";
interface Loaders {
  count: () => Promise<number>;
}

is<[number, string]>()(await lib.all([number, text]));
is<[number, string]>()(await lib.all([() => 1, () => Promise.resolve("a")]));
is<[number, string]>()(await lib.all([number, text] as const));
is<{ n: number; t: string }>()(await lib.all({ n: number, t: text }));
is<{ count: number }>()(await lib.all({ count: number } as Loaders));
is<number[]>()(await lib.all([1, 2].map(() => number)));
is<number[]>()(await lib.all(new Set([number])));
is<[PromiseSettledResult<number>, PromiseSettledResult<string>]>()(
  await lib.allSettled([number, text]),
);
is<number | string>()(await lib.race([number, text]));
is<number | string>()(await lib.any([number, text]));
is<number>()(await lib.taskGroup((group) => group.spawn(number)));
is<number>()(await lib.retry(number));
const one = { concurrency: 1 };
is<number[]>()(
  await lib.mapConcurrent(["a"], (s) => Promise.resolve(s.length), one),
);
for await (const outcome of lib.asCompleted(["a"], number, one)) {
  is<string>()(outcome.input);
  if (outcome.status === "fulfilled") is<number>()(outcome.value);
}
const find = lib.singleFlight((user: { id: number }) => Promise.resolve(user), {
  key: (user) => user.id,
});
is<{ id: number }>()(await find({ id: 1 }));
find.forget(1);

// @ts-expect-error: the key is a number
find.forget("1");
// @ts-expect-error: promises are refused
lib.all([number()]);
// @ts-expect-error: promises are refused
lib.race([number()]);
// @ts-expect-error: concurrency is required
lib.mapConcurrent([1], number, {});
