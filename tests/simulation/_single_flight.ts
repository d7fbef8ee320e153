// Callers of one key share a run, which ends early only when all have left.
import { isInterrupted, singleFlight } from "@tinyts/utils";
import { wait } from "./_calls.ts";
import { Code } from "./_program.ts";
import { ScopeModel } from "./_scope_model.ts";
import { shieldedSleep } from "./_scopes.ts";
import { Failure } from "./_world.ts";

export function addSingleFlight(world) {
  const keepFor = world.pick([0, 1, 2]);
  const keys = ["a", "a", "a", "b"];
  // The last run of each key, unless it was forgotten.
  const latest = new Map();
  // A run may be waiting for itself.
  const evictable = world.newEviction();
  // Tells the present caller that it has started a run.
  let onStart;

  const shared = singleFlight(async (key) => {
    const old = latest.get(key);
    const run = new RunModel(world, keepFor);
    onStart(run);
    world.check(!old?.mustServe(), `${old?.scope.name} was not shared`);
    latest.set(key, run);
    try {
      const value = await evictable(run.code.run(), run.scope.name);
      run.end({ value });
      return value;
    } catch (error) {
      run.end({ error });
      throw error;
    }
  }, { keepFor });

  async function call(world, scope) {
    const key = world.pick(keys);
    const isRefused = isInterrupted();
    const caller = { scope, outcome: undefined };
    let run = latest.get(key);
    let mayServe = run?.mayServe();
    let situation = run?.outcome ? "a value was kept" : "a run was shared";
    if (!isRefused) run?.callers.add(caller);
    onStart = (started) => {
      run?.callers.delete(caller);
      (run = started).callers.add(caller);
      [mayServe, situation] = [true, undefined];
    };
    const outcome = await wait(
      world,
      scope,
      `call(${key})`,
      () => shared(key),
      {
        isReady: () => run?.outcome !== undefined,
        mayFail: (error) => error instanceof Failure,
      },
    );
    caller.outcome = outcome;
    if (!isServed(caller)) return;
    if (situation) world.reach(situation);
    world.check(
      mayServe && run.outcome?.value === outcome.value &&
        run.outcome.error === outcome.error,
      `${scope.name} got the outcome of the wrong run`,
    );
  }

  function forget() {
    const key = world.pick(keys);
    world.log(`${key} is forgotten`);
    latest.delete(key);
    shared.forget(key);
  }

  world.upsets.push(forget);
  return [call, call, call, call, forget];
}

function isServed({ outcome }) {
  return outcome !== undefined &&
    ("value" in outcome || outcome.error instanceof Failure);
}

class RunModel {
  callers = new Set();
  outcome = undefined;
  #world;
  #keepFor;
  #isAsking = false;
  // The library hears of the end some microtasks late: between these two times.
  #endedAt = { earliest: Infinity, latest: Infinity };

  constructor(world, keepFor) {
    this.#world = world;
    this.#keepFor = keepFor;
    const scope = this.scope = new ScopeModel(world, "run", undefined);
    this.code = new Code(world, scope, { cleanup: shieldedSleep });
    scope.excuse = () => this.#mayBeDeserted();
    world.atRestUntil(() => {
      if (this.outcome) return this.#endedAt.latest = world.now, true;
      if ([...this.callers].some(({ outcome }) => !outcome)) return false;
      world.reach("a run lost its callers");
      scope.interrupt();
    });
    world.atEnd.push(() => {
      const error = this.outcome?.error;
      if (!(error instanceof Failure)) return;
      const isReceived = [...this.callers].some(isServed);
      world.check(
        error.reports === (isReceived ? 0 : 1),
        `the failure of ${scope.name} was reported ${error.reports} times`,
      );
    });
  }

  end(outcome) {
    this.outcome = outcome;
    this.#endedAt.earliest = this.#world.now;
  }

  /** Whether a new caller must get its outcome. */
  mustServe() {
    if (this.scope.may) return false;
    return this.outcome === undefined || this.#isKept(this.#endedAt.earliest);
  }

  /** Whether a new caller may get its outcome. */
  mayServe() {
    const { latest } = this.#endedAt;
    return !this.scope.must && (latest === Infinity || this.#isKept(latest));
  }

  #mayBeDeserted() {
    // A caller can be inside the run, and that is no reason for its interrupt.
    if (this.#isAsking) return false;
    this.#isAsking = true;
    const may = [...this.callers].every((c) => c.scope.may && !isServed(c));
    this.#isAsking = false;
    return may;
  }

  #isKept(endedAt) {
    return "value" in this.outcome && this.#world.now < endedAt + this.#keepFor;
  }
}
