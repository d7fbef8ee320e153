// A latch opens at zero and no sooner, for its waiters in order.
import { CountDownLatch } from "@tinyts/utils";
import { isFalse, neglect, wait } from "./_calls.ts";

export function addLatch(world) {
  let count = 1 + world.below(3);
  const latch = new CountDownLatch(count);
  let tickets = 0;
  let lastServed = 0;

  function countDown() {
    world.log("the latch counts down");
    count = Math.max(count - 1, 0);
    latch.countDown();
    world.check(latch.count === count, `the latch is at ${latch.count}`);
  }

  async function pass(world, scope) {
    const seconds = world.limit();
    const start = () => latch.await(seconds);
    if (world.chance(0.2)) return neglect(world, "latch.await", start());
    const ticket = ++tickets;
    const rules = { seconds, timedOut: isFalse, isReady: () => count === 0 };
    const { value } = await wait(world, scope, "latch.await", start, rules);
    if (!value) return;
    world.reach("a latch was passed");
    world.check(count === 0, "the latch opened early");
    // An interrupt hurries a result that is held back until the loop turns.
    if (scope.may) return;
    world.check(ticket > lastServed, "a waiter of the latch was overtaken");
    lastServed = ticket;
  }

  world.upsets.push(countDown);
  world.releases.push(() => {
    while (count > 0) countDown();
  });
  return [pass, pass, countDown];
}
