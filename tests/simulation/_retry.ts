// Attempts come one after the other, on time, and never after an interrupt.
import { retry, TimeoutError } from "@tinyts/utils";
import { GroupModel } from "./_group_model.ts";

export function addRetry() {
  return [retrying];
}

async function retrying(world, outer) {
  const model = new GroupModel(world, "retry", outer, { isShared: true });
  const attempts = 1 + world.below(3);
  const delay = world.below(3);
  const timeout = world.pick([1, 2, Infinity, Infinity]);
  const { tasks } = model;
  model.hasScope = timeout < Infinity || Object.keys(model.options).length > 0;
  const mayHaveExpired = ({ scope }) => world.now >= scope.due;
  // Failures that were retried, and when the next attempt is due.
  const retried = [];
  let due = world.now;
  let dueAtLatest = due;

  function attempt(number) {
    model.check(model.running.size === 0, "began an attempt during another");
    model.check(number === tasks.length + 1, "miscounts its attempts");
    model.check(world.now >= due, "did not pause");
    const task = model.newTask(() => task.wasInterrupted = model.scope.must, {
      failures: 0.6,
    });
    task.scope.due = world.now + timeout;
    return task.run();
  }

  function onRetry(error, number) {
    world.reach("an attempt was retried");
    model.check(isOfLast({ error }), "retried for no reason");
    model.check(number < attempts, "made too many attempts");
    model.check(!tasks.at(-1).wasInterrupted, "retried an interrupt");
    // Where the attempt's time was up, `error` is the timeout in its place.
    retried.push(tasks.at(-1).code.outcome.error);
    due = world.now + delay;
    // The pause begins a few microtasks later, and time can pass in those.
    dueAtLatest = undefined;
  }

  function isOfLast(outcome) {
    const last = tasks.at(-1);
    return last?.code.gave(outcome) ||
      (outcome.error instanceof TimeoutError && mayHaveExpired(last));
  }

  // An interrupt can overtake the last attempt's timeout on its way out.
  world.reportable.push((error) =>
    !model.isSettled && model.scope.may && tasks.length === attempts &&
    !tasks.at(-1).wasInterrupted && isOfLast({ error })
  );

  const policy = { attempts, delay, timeout, factor: 1, jitter: 0, onRetry };
  const outcome = await model.follow(
    retry(attempt, { ...model.options, ...policy }),
    (outcome) =>
      isOfLast(outcome) && ("value" in outcome || tasks.length === attempts),
    () => world.now < (dueAtLatest ??= world.now + delay),
  );
  model.expectReports((error) =>
    error === outcome.error || retried.includes(error)
  );
}
