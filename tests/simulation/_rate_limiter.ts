// No window holds too many permits, and waiters go in order and without delay.
import { RateLimiter } from "@tinyts/utils";
import { isFalse, transfer, wait } from "./_calls.ts";

export function addRateLimiter(world) {
  const limit = 1 + world.below(3);
  const window = 1 + world.below(3);
  const limiter = new RateLimiter(limit, window);
  const uses = [];
  const waiting = new Set();
  let tickets = 0;
  let lastServed = 0;

  const freeAt = (end) =>
    uses.filter(({ time }) => end - window < time && time <= end)
      .reduce((free, { permits }) => free - permits, limit);

  world.log(`the limiter gives ${limit} in ${window} seconds`);
  world.atRest(() => {
    const isKept = uses.every(({ time }) => freeAt(time) >= 0);
    world.check(isKept, "a window has too many permits");
    const [first] = waiting;
    const isLate = first?.permits <= freeAt(world.now);
    world.check(!isLate, "a waiter of the limiter is left by free permits");
  });

  function newRequest(permits) {
    const request = { permits, ticket: ++tickets, start: world.now };
    waiting.add(request);
    return request;
  }

  function use({ permits, ticket, start }) {
    uses.push({ permits, time: world.settledAt });
    if (world.settledAt > start) world.reach("a rate was limited");
    world.check(ticket > lastServed, "a waiter of the limiter was overtaken");
    lastServed = ticket;
  }

  async function acquire(world, scope) {
    const request = newRequest(1 + world.below(limit));
    const seconds = world.limit();
    const start = () => {
      const promise = limiter.acquire(request.permits, seconds);
      promise.then((isServed) => isServed && use(request), () => {});
      return promise;
    };
    const moved = ({ value }) => value === true;
    const rules = { seconds, timedOut: isFalse, moved };
    await transfer(world, scope, `rate(${request.permits})`, start, rules);
    waiting.delete(request);
  }

  async function withPermit(world, scope) {
    const request = newRequest(1);
    const start = () => limiter.withPermit(() => use(request));
    await wait(world, scope, "rate.withPermit", start);
    waiting.delete(request);
  }

  function tryAcquire(world) {
    const permits = 1 + world.below(limit);
    if (limiter.tryAcquire(permits)) {
      world.log(`the limiter gives ${permits} at once`);
      return void uses.push({ permits, time: world.now });
    }
    const hasReason = waiting.size > 0 || permits > freeAt(world.now);
    world.check(hasReason, "the limiter refused free permits");
  }

  return [acquire, acquire, acquire, withPermit, tryAcquire];
}
