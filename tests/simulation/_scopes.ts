// Steps that make scopes, look at them, and disturb them.
import * as lib from "@tinyts/utils";
import { follow, isTimeout, neglect, wait } from "./_calls.ts";
import { Code } from "./_program.ts";
import { ScopeModel } from "./_scope_model.ts";

export function addScopes(world) {
  for (let i = 0; i < 3; i++) addSignal(world);
  return [limit, limit, signal, shield, sleep, sleep, race, look, listen];
}

/** Steps that bring about the rare orders of events. */
export const disturbances = [upset, upsetSoon, spin, burst];

function addSignal(world) {
  const controller = new AbortController();
  const { signal } = controller;
  const name = world.name("signal");
  const followers = [];
  const listeners = new Set();
  signal.addEventListener = (type, listener) => {
    listeners.add(listener);
    EventTarget.prototype.addEventListener.call(signal, type, listener);
  };
  signal.removeEventListener = (type, listener) => {
    listeners.delete(listener);
    EventTarget.prototype.removeEventListener.call(signal, type, listener);
  };
  world.signals.push({ signal, followers });
  world.upsets.push(() => {
    if (signal.aborted) return;
    world.log(`${name} aborts ${followers.map((scope) => scope.name)}`);
    for (const scope of followers) scope.interrupt();
    controller.abort(name);
  });
  world.atEnd.push(() =>
    world.check(listeners.size === 0, `${name} has a listener left`)
  );
}

function limit(world, outer) {
  const scope = new ScopeModel(world, "limit", outer);
  const seconds = world.seconds();
  scope.due = world.now + seconds;
  return guard(world, scope, (code) => lib.withTimeout(seconds, code));
}

function signal(world, outer) {
  const scope = new ScopeModel(world, "withSignal", outer);
  const signal = scope.followSignal();
  return guard(world, scope, (code) => lib.withSignal(signal, code));
}

async function guard(world, scope, start) {
  const { name, parent } = scope;
  const isNeglected = world.chance(0.15);
  const code = new Code(world, scope, { mayFail: !isNeglected });
  const wasInterrupted = parent.must;
  world.log(`${name} opens in ${parent.name}, due at ${scope.due}`);
  const promise = start(code.run);
  world.check(!wasInterrupted || code.runs === 0, `${name} did not check`);
  if (isNeglected) return neglect(world, name, promise);

  const isOverdue = () => scope.must || !code.isRunning;
  const outcome = await follow(world, name, promise, isOverdue);
  if (code.gave(outcome)) return;
  scope.observe(true, "its rejection");
  if (!isTimeout(outcome)) {
    return world.check(
      outcome.error instanceof lib.InterruptedError &&
        (parent.may || scope.due === Infinity),
      `${name} has the wrong outcome`,
    );
  }
  world.reach("a limit expired");
  world.check(world.now >= scope.due, `${name} timed out early`);
  for (let outer = parent; outer; outer = outer.parent) {
    world.check(
      !outer.isOverdue || outer.due > scope.due,
      `${name} hid the limit of ${outer.name}`,
    );
  }
}

function shield(world, outer) {
  const scope = new ScopeModel(world, "shield", undefined);
  world.log(`${scope.name} opens in ${outer.name}`);
  const { run } = new Code(world, scope);
  return follow(
    world,
    scope.name,
    lib.uninterruptibly(async () => await run()),
  );
}

export async function sleep(world, scope) {
  const name = `${world.name("sleep")} in ${scope.name}`;
  const seconds = world.seconds();
  const due = world.now + seconds;
  const wasInterrupted = scope.must;
  world.log(`${name} starts, due at ${due}`);
  const isOverdue = () => scope.must || world.now >= due;
  const { value } = await follow(world, name, lib.sleep(seconds), isOverdue);
  if (value === false) return scope.observe(true, name);
  world.check(value && world.now >= due, `${name} ended early`);
  world.check(!wasInterrupted, `${name} did not check`);
}

export function shieldedSleep(world) {
  const scope = new ScopeModel(world, "shield", undefined);
  return lib.uninterruptibly(() => sleep(world, scope));
}

// `orTimeout`, on work that no interrupt ends and that may fail too late.
function race(world, scope) {
  const seconds = world.seconds();
  const failure = world.chance(0.5) ? new Error("too bad") : undefined;
  const work = lib.uninterruptibly(async () => {
    await shieldedSleep(world);
    if (failure) throw failure;
  });
  return wait(world, scope, "orTimeout", () => lib.orTimeout(work, seconds), {
    seconds,
    timedOut: isTimeout,
    mayFail: (error) => error === failure,
  });
}

function look(_world, scope) {
  scope.observe(lib.isInterrupted(), "a check");
}

// A listener is the user's code in the very middle of an interrupt.
function listen(world, scope) {
  const signal = lib.currentSignal();
  signal.addEventListener("abort", () => world.upset());
  world.atRest(() => scope.observe(signal.aborted, "currentSignal"));
}

function upset(world) {
  world.upset();
}

export function upsetSoon(world) {
  world.hop().then(() => world.upset());
}

function spin(world, scope) {
  world.spin();
  if (world.chance(0.5)) look(world, scope);
}

// After this many waits, results are held back until the event loop has turned.
function burst(world) {
  if (world.isBursting) return;
  world.isBursting = true;
  world.log("a burst of ready waits");
  world.reach("a burst");
  lib.uninterruptibly(() => {
    for (let i = 0; i < 1024; i++) lib.sleep(0);
    lib.sleep(0).then(() => world.log("the event loop has turned"));
  });
}
