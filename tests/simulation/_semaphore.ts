// Permits are conserved, and go to waiters in order and without delay.
import { Semaphore } from "@tinyts/utils";
import { follow, isFalse, transfer } from "./_calls.ts";
import { Code } from "./_program.ts";
import { ScopeModel } from "./_scope_model.ts";
import { sleep } from "./_scopes.ts";

export function addSemaphore(world) {
  const total = 1 + world.below(3);
  const semaphore = new Semaphore(total);
  const waiting = new Set();
  let held = 0;
  let tickets = 0;
  let lastServed = 0;

  const hold = (permits) => {
    held += permits;
    world.check(held <= total, `${held} of ${total} permits are held`);
  };

  world.atRest(() => {
    const free = semaphore.availablePermits;
    world.check(free + held === total, `${free} + ${held} permits of ${total}`);
    const [first] = waiting;
    world.check(!(first?.permits <= free), "a waiter is left by free permits");
  });

  async function acquire(world, scope) {
    const permits = 1 + world.below(total);
    const seconds = world.limit();
    const request = { permits, ticket: ++tickets };
    waiting.add(request);
    const start = () => semaphore.acquire(permits, seconds);
    const moved = ({ value }) => value === true;
    const rules = { seconds, timedOut: isFalse, moved };
    const kind = `acquire(${permits})`;
    const outcome = await transfer(world, scope, kind, start, rules);
    waiting.delete(request);
    if (!moved(outcome)) return;
    world.reach("a permit was acquired");
    world.check(request.ticket > lastServed, "a waiter was overtaken");
    lastServed = request.ticket;
    hold(permits);
    await (world.chance(0.5) ? sleep(world, scope) : world.hop());
    world.log(`${scope.name} releases ${permits}`);
    held -= permits;
    semaphore.release(permits);
  }

  async function withPermit(world, outer) {
    const scope = new ScopeModel(world, "withPermit", outer);
    const code = new Code(world, scope);
    const request = { permits: 1 };
    waiting.add(request);
    const promise = semaphore.withPermit(async () => {
      waiting.delete(request);
      hold(1);
      try {
        return await code.run();
      } finally {
        held--;
      }
    });
    const isOverdue = () => code.runs === 0 && scope.must;
    const outcome = await follow(world, scope.name, promise, isOverdue);
    waiting.delete(request);
    if (!code.gave(outcome)) scope.observe(true, "its rejection");
  }

  // Code that holds a permit may be waiting for another.
  world.releases.push(() => {
    held -= 1000;
    semaphore.release(1000);
  });
  return [acquire, acquire, acquire, withPermit];
}
