// Steps that schedule tasks: none runs early, twice at once, or after a cancel.
import { PoolModel } from "./_pool_model.ts";

export function addTimer(world) {
  const model = new PoolModel(world, (builder, size) => builder.newTimer(size));
  const timer = model.pool;

  function schedule(world, outer) {
    const seconds = world.seconds();
    const due = world.now + seconds;
    const hand = (task) =>
      timer.schedule(seconds, () => {
        model.check(world.now >= due || model.isInCaller, "ran a task early");
        return task.run();
      });
    return model.submit(outer, hand, { isDue: () => world.now >= due });
  }

  function repeat(world, outer) {
    if (timer.isShutdown) return;
    const method = world.pick([
      "runAfter",
      "runAtFixedRate",
      "runWithFixedDelay",
    ]);
    const name = world.name(method);
    const [initialDelay, period] = [world.seconds(), world.seconds()];
    const repeats = method !== "runAfter";
    const first = world.now + initialDelay;
    let isCancelled = false;
    let runs = 0;
    let last;

    // No later than the library's own reckoning, which it makes a little after.
    const due = () => {
      if (last === undefined) return first;
      if (method === "runWithFixedDelay") return last.code.endedAt + period;
      return Math.max(first + runs * period, last.code.endedAt);
    };
    const isOver = () =>
      isCancelled || last?.code.outcome?.error !== undefined ||
      (repeats ? timer.isShutdown : runs > 0);
    const code = () => {
      model.check(!isOver(), `ran ${name} after its end`);
      model.check(!last?.code.isRunning, `overlapped ${name}`);
      model.check(world.now >= due(), `ran ${name} early`);
      if (++runs > 1) world.reach("a task was repeated");
      if (runs === 3) cancel();
      last = model.newTask(outer);
      last.scope.excuse = () => model.isForced;
      model.expectReport(last);
      return last.run();
    };
    const cancel = () => {
      world.log(`${name} is cancelled`);
      isCancelled = true;
      handle.cancel();
    };

    world.log(`${name} in ${outer.name}: ${initialDelay}, then ${period}`);
    const handle = repeats
      ? timer[method](initialDelay, period, code)
      : timer.runAfter(initialDelay, code);
    world.upsets.push(cancel);
    world.releases.push(cancel);
    world.atRestUntil(() => {
      if (isOver() || outer.may || model.isForced) return true;
      if (last?.code.isRunning) return false;
      model.check(timer.queuedCount > 0, `forgot ${name}`);
      model.check(
        runs > 0 || world.now < first || !model.hasRoom,
        `is late with ${name}`,
      );
      return false;
    });
  }

  return [schedule, schedule, repeat, repeat, model.awaitTermination];
}
