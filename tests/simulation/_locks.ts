// A lock has one holder, is never lost, and goes to its waiters in order.
import { InterruptedError, KeyedMutex, Mutex } from "@tinyts/utils";
import { follow, transfer } from "./_calls.ts";
import { Code } from "./_program.ts";
import { ScopeModel } from "./_scope_model.ts";
import { sleep, upsetSoon } from "./_scopes.ts";

export function addMutex(world) {
  const mutex = new Mutex();
  return addLock(world, {
    lock: () => mutex.lock(),
    tryLock: () => mutex.tryLock(),
    withLock: (code) => mutex.withLock(code),
    isLocked: () => mutex.isLocked,
  });
}

export function addKeyedMutex(world) {
  const mutex = new KeyedMutex();
  return ["a", "b"].flatMap((key) =>
    addLock(world, {
      lock: () => mutex.lock(key),
      withLock: (code) => mutex.withLock(key, code),
      isLocked: () => mutex.isLocked(key),
    })
  );
}

function addLock(world, mutex) {
  const name = world.name("lock");
  const check = (condition, fault) =>
    world.check(condition, `${name} ${fault}`);
  const spent = [];
  let isHeld = false;
  let tickets = 0;
  let lastServed = 0;
  // Code that holds the lock may be waiting for it.
  const evictable = world.newEviction();

  world.upsets.push(() => spent.forEach((held) => held.unlock()));
  world.atRest(() =>
    check(mutex.isLocked() === isHeld, isHeld ? "is free" : "was lost")
  );

  function enter(ticket) {
    world.reach("a lock was taken");
    check(!isHeld && mutex.isLocked(), "has two holders");
    check(ticket > lastServed, "let a waiter be overtaken");
    isHeld = true;
    lastServed = ticket;
  }

  async function hold(scope, held, ticket) {
    enter(ticket);
    await (world.chance(0.5) ? sleep(world, scope) : world.hop());
    world.log(`${scope.name} unlocks ${name}`);
    isHeld = false;
    held.unlock();
    spent.push(held);
  }

  async function lock(world, scope) {
    const ticket = ++tickets;
    const rules = { isReady: () => !isHeld, moved: ({ value }) => !!value };
    // So that interrupts often meet a lock on its way out of its guards.
    if (world.chance(0.3)) upsetSoon(world);
    const { value } = await transfer(world, scope, name, mutex.lock, rules);
    if (value) await hold(scope, value, ticket);
  }

  function tryLock(_world, scope) {
    const wasLocked = mutex.isLocked();
    const held = mutex.tryLock();
    check(!held === wasLocked, "is wrong in tryLock");
    return held && hold(scope, held, ++tickets);
  }

  async function withLock(world, outer) {
    const scope = new ScopeModel(world, `with ${name}`, outer);
    const code = new Code(world, scope);
    const ticket = ++tickets;
    const wasInterrupted = outer.must;
    const promise = mutex.withLock(async () => {
      check(!wasInterrupted, "did not check");
      enter(ticket);
      try {
        return await evictable(code.run(), "evicted");
      } finally {
        isHeld = false;
      }
    });
    const isOverdue = () => !code.isRunning && (scope.must || !isHeld);
    const outcome = await follow(world, scope.name, promise, isOverdue);
    if (code.gave(outcome) || outcome.value === "evicted") return;
    check(!code.runs, `changed the outcome of ${scope.name}`);
    check(outcome.error instanceof InterruptedError, `failed ${scope.name}`);
    scope.observe(true, "its rejection");
  }

  return [lock, lock, withLock, ...mutex.tryLock ? [tryLock] : []];
}
