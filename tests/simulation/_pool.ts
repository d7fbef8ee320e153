// Steps that give work to a pool: one task at a time, or through `map`.
import {
  InterruptedError,
  RejectedExecutionError,
  withTimeout,
} from "@tinyts/utils";
import { follow, wait } from "./_calls.ts";
import { PoolModel } from "./_pool_model.ts";
import { ScopeModel } from "./_scope_model.ts";
import { sleep } from "./_scopes.ts";
import { newSource } from "./_source.ts";

export function addPool(world) {
  const maxQueue = world.pick([0, 1, Infinity, Infinity]);
  const options = { maxQueue, keepAlive: world.limit() };
  const make = (builder, size) => builder.newThreadPool(size, options);
  const model = new PoolModel(world, make, maxQueue);
  const { pool } = model;
  const signalFor = (scope) =>
    world.chance(0.3) ? { signal: scope.followSignal() } : {};

  world.atRest(() =>
    model.check(!model.hasRoom || pool.queuedCount === 0, "idles by its queue")
  );

  function submit(_world, outer) {
    const hand = (task) =>
      pool.submit(task.run, {
        ...signalFor(task.scope),
        priority: task.priority,
      });
    return model.submit(outer, hand, { isDue: () => true, inOrder: true });
  }

  // So that limits often run out while their task is in the queue.
  function submitInLimit(world, outer) {
    const scope = new ScopeModel(world, "limit", outer);
    const seconds = 1 + world.below(2);
    scope.due = world.now + seconds;
    const code = () => submit(world, scope).then(() => scope.finish());
    return follow(world, scope.name, withTimeout(seconds, code));
  }

  function run(world, outer) {
    if (model.mayRefuse()) return;
    const task = model.newTask(outer);
    pool.run(task.run, signalFor(task.scope));
    model.expectReport(task);
    world.atEnd.push(() =>
      model.check(task.code.runs > 0 || task.scope.may, "lost a task")
    );
  }

  async function map(world, outer) {
    const around = new ScopeModel(world, "map's signal", outer);
    const scope = new ScopeModel(world, "map", around);
    const source = newSource(world, scope);
    const ordered = world.chance(0.5);
    const tasks = [];
    const given = new Set();
    const failures = () => tasks.map(({ code }) => code.outcome?.error);
    let isLeft = false;
    // Any failure or refusal stops the whole map.
    const mayBeRefused = () => pool.isShutdown || maxQueue !== Infinity;
    scope.excuse = () =>
      isLeft || mayBeRefused() || failures().some(Boolean) || source.hasFailed;
    scope.isRunning = () =>
      source.isOpen || tasks.some(({ code }) => code.isRunning);
    around.isRunning = () => scope.isRunning() && !scope.excuse();
    const results = pool.map(source.iterable, (index) => {
      const task = tasks[index] = model.newTask(scope);
      // What a finished task leaves behind is not stopped with the map.
      const leave = () => task.scope.moveTo(around);
      let done;
      try {
        return done = task.run();
      } finally {
        if (done instanceof Promise) done.then(leave, leave);
        else leave();
      }
    }, { ...signalFor(around), ordered });
    // The tasks whose result may be the next.
    const candidates = () =>
      tasks.filter((task, index) =>
        task.code.outcome !== undefined && !given.has(task) &&
        (!ordered || index === given.size)
      );

    const wanted = world.chance(0.3) ? world.below(3) : Infinity;
    world.atRestUntil(() => {
      if (source.isAsync || source.reads === 0 || scope.may) return true;
      const isAhead = tasks.length - given.size >= 2 * model.size;
      const isDone = tasks.length === source.length;
      model.check(!model.hasRoom || isAhead || isDone, `starves ${scope.name}`);
      return isDone;
    });
    for (let index = 0; index < wanted; index++) {
      const next = () => results.next();
      const { value, error } = await wait(world, outer, "next", next, {
        isReady: () => candidates().length > 0,
        mayFail: (error) =>
          error === source.failure || failures().includes(error) ||
          (error instanceof RejectedExecutionError && mayBeRefused()) ||
          (error instanceof InterruptedError && scope.may),
      });
      if (error !== undefined) break;
      if (value.done) {
        world.reach("a map was completed");
        model.check(index === source.length, `cut ${scope.name} short`);
        return model.check(!source.hasFailed, "hid the failure of a source");
      }
      const task = candidates().find(({ code }) => code.gave(value));
      model.check(task !== undefined, `disordered ${scope.name}`);
      given.add(task);
      model.check(
        source.reads <= index + 1 + 2 * model.greatestSize,
        "read far ahead",
      );
      if (world.chance(0.3)) await sleep(world, outer);
    }
    world.log(`${scope.name} is left`);
    isLeft = true;
    tasks.forEach((task) => task.scope.interrupt());
    await results.return();
    world.reach("a map was stopped");
  }

  return [
    ...[submit, submit, submitInLimit, run, map],
    ...[model.awaitIdle, model.awaitTermination, ...model.controls],
  ];
}
