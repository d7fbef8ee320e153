// How steps call the library, and the checks that hold for every call.
import {
  InterruptedError,
  interruptibly,
  TimeoutError,
  withSignal,
  withTimeout,
} from "@tinyts/utils";
import { ScopeModel } from "./_scope_model.ts";

/**
 * Follows a promise to `{ value }` or `{ error }`. It must settle in the end,
 * and may not be pending at a rest at which `isOverdue()`.
 */
export function follow(world, name, promise, isOverdue = () => false) {
  let isSettled = false;
  world.pending++;
  const settle = (outcome) => {
    world.pending--;
    isSettled = true;
    const { value, error } = outcome;
    world.log(`${name} gives ${error ?? JSON.stringify(value)}`);
    return outcome;
  };
  world.atRestUntil(() => {
    world.check(isSettled || !isOverdue(), `${name} is still pending`);
    return isSettled;
  });
  world.atEnd.push(() => world.check(isSettled, `${name} never settled`));
  return promise.then(
    (value) => settle({ value }),
    (error) => settle({ error }),
  );
}

/**
 * Leaves a promise with no handler until all has ended, so that a rejection
 * which is not quiet shows as unhandled.
 */
export function neglect(world, name, promise) {
  world.log(`${name} is neglected`);
  world.releases.push(() => void follow(world, name, promise));
}

/**
 * Calls `start`, a wait of the library, and gives `{ value }` or `{ error }`.
 *
 * - `seconds` is its own limit, and `timedOut(outcome)` tells that it ran out.
 * - `isReady()` tells that it has no more reason to wait.
 * - `mayFail(error)` allows errors other than the scope's interrupt.
 * - `moved(outcome)` tells that it has taken or given an item or a permit.
 */
export function wait(world, scope, kind, start, rules = {}) {
  const { seconds = Infinity, timedOut, isReady, mayFail, moved } = rules;
  const name = `${world.name(kind)} in ${scope.name}`;
  const due = world.now + seconds;
  const wasInterrupted = scope.must;
  world.log(`${name} starts, limit ${seconds}`);
  const promise = start();
  promise.then((value) => {
    // Only a burst delays the news of a success that came before the interrupt.
    if (!moved?.({ value }) || world.isBursting) return;
    world.check(!scope.isStale, `${name} was served after its interrupt`);
  }, () => {});
  const isOverdue = () => scope.must || world.now >= due || isReady?.();
  return follow(world, name, promise, isOverdue).then((outcome) => {
    const { error } = outcome;
    if (wasInterrupted) {
      world.check(error instanceof InterruptedError, `${name} did not check`);
    } else if (timedOut?.(outcome)) {
      world.reach("a wait timed out");
      world.check(world.now >= due, `${name} timed out early`);
    } else if (error !== undefined && !mayFail?.(error)) {
      world.reach("a wait was interrupted");
      world.check(error instanceof InterruptedError, `${name} failed`);
      scope.observe(true, name);
    }
    return outcome;
  });
}

/**
 * A `wait` that moves something. Often it is the whole code of nested guards,
 * such as `withTimeout`, which must then not hide its success.
 */
export function transfer(world, scope, kind, start, rules) {
  if (world.chance(0.5)) return wait(world, scope, kind, start, rules);
  const guards = [new ScopeModel(world, "guard", scope)];
  while (world.chance(0.4)) {
    guards.push(new ScopeModel(world, "guard", guards.at(-1)));
  }
  const inner = guards.at(-1);
  let result;
  const theWait = () => {
    let promise;
    result = wait(world, inner, kind, () => promise = start(), rules);
    const finish = () => guards.forEach((guard) => guard.finish());
    promise.then(finish, finish);
    return promise;
  };
  const guarded = guards.reduceRight((code, guard) => () => {
    const seconds = world.seconds();
    return world.pick([
      () => (guard.due = world.now + seconds, withTimeout(seconds, code)),
      () => withSignal(guard.followSignal(), code),
      () => {
        try {
          return interruptibly(code);
        } catch (error) {
          return Promise.reject(error);
        }
      },
    ])();
  }, theWait)();
  if (guards.length > 1) world.reach("guards were nested");
  const seen = follow(world, inner.name, guarded);
  if (result === undefined) return seen;
  Promise.all([result, seen]).then(([outcome, { error }]) => {
    world.check(
      !rules.moved(outcome) || error === undefined,
      `${inner.name} lost the success of its ${kind}`,
    );
  });
  return result;
}

export function isFalse({ value }) {
  return value === false;
}

export function isTimeout({ error }) {
  return error instanceof TimeoutError;
}
