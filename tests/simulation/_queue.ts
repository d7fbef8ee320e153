// Every item that went in comes out once, in order, to takers in order.
import { BlockingQueue, IllegalStateError } from "@tinyts/utils";
import { isFalse, transfer } from "./_calls.ts";

export function addQueue(world) {
  const capacity = world.pick([0, 1, 2, Infinity]);
  const queue = new BlockingQueue(capacity);
  const iterator = queue[Symbol.asyncIterator]();
  // Both in the order of the calls, with holes for those that came to nothing.
  const given = [];
  const taken = [];
  const waiting = { takers: 0, interruptedTakers: 0 };
  let isClosed = false;

  const close = () => {
    world.log("the queue closes");
    isClosed = true;
    queue.close();
  };
  const mayFail = (error) => error instanceof IllegalStateError && isClosed;

  async function give(world, scope) {
    const item = given.push(undefined);
    const seconds = world.limit();
    const start = () =>
      seconds === Infinity ? queue.put(item) : queue.offer(item, seconds);
    const moved = ({ value, error }) => !error && value !== false;
    const isReady = () =>
      isClosed || queue.size < capacity || waiting.takers > 0;
    const rules = { seconds, timedOut: isFalse, isReady, mayFail, moved };
    const outcome = await transfer(world, scope, `put(${item})`, start, rules);
    if (moved(outcome)) given[item - 1] = item;
  }

  async function take(world, scope) {
    const place = taken.push(undefined) - 1;
    const seconds = world.limit();
    const start = seconds !== Infinity
      ? () => queue.poll(seconds)
      : world.pick([() => queue.take(), () => iterator.next()]);
    const itemOf = ({ value }) =>
      value?.done === undefined ? value : value.value;
    waiting.takers++;
    const outcome = await transfer(world, scope, "take", start, {
      seconds,
      timedOut: (outcome) => !outcome.error && !itemOf(outcome) && !isClosed,
      isReady: () => isClosed || queue.size > 0,
      mayFail,
      moved: itemOf,
    });
    waiting.takers--;
    if (outcome.error) waiting.interruptedTakers++;
    taken[place] = itemOf(outcome);
    if (taken[place]) world.reach("an item was taken");
  }

  if (world.chance(0.3)) world.upsets.push(close);
  world.releases.push(close);
  world.atRest(() =>
    // An item that an interrupted taker gave back may overfill it.
    world.check(
      queue.size <= capacity + waiting.interruptedTakers,
      `the queue holds ${queue.size} items of ${capacity}`,
    )
  );
  world.atEnd.push(async () => {
    for await (const item of queue) taken.push(item);
    const [input, output] = [given, taken].map((all) => all.filter(Boolean));
    world.check(`${input}` === `${output}`, `put ${input}, but took ${output}`);
  });
  return [give, give, take, take];
}
