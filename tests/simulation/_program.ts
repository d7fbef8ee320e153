// Random code: a few steps, each awaited or left running, and then an ending.
import { checkInterrupted, isInterrupted } from "@tinyts/utils";
import { Failure } from "./_world.ts";

/** The code of one scope, and the record of what became of it. */
export class Code {
  runs = 0;
  /** `{ value }` or `{ error }`, once it has ended. */
  outcome = undefined;
  endedAt = undefined;
  #world;
  #scope;
  #mayFail;
  #failures;
  #cleanup;

  /**
   * `failures` is its chance to fail. Without `mayFail`, it does so only if its
   * scope is interrupted. `cleanup` is a step with which it often ends.
   */
  constructor(world, scope, { mayFail = true, failures = 0.15, cleanup } = {}) {
    this.#cleanup = cleanup;
    this.#failures = failures;
    this.#world = world;
    this.#scope = scope;
    this.#mayFail = mayFail;
  }

  get isRunning() {
    return this.runs > 0 && this.outcome === undefined;
  }

  /** Whether `outcome` is the very one that it ended with. */
  gave({ value, error }) {
    return this.outcome !== undefined && this.outcome.value === value &&
      this.outcome.error === error;
  }

  run = () => {
    const world = this.#world;
    world.log(`${this.#scope.name} begins`);
    world.check(++this.runs === 1, `${this.#scope.name} ran twice`);
    if (world.chance(0.8)) return this.#runAsync();
    void takeStep(world, this.#scope);
    return this.#end();
  };

  async #runAsync() {
    const world = this.#world;
    const steps = this.#scope.parent?.parent ? 1 + world.below(3) : 6;
    for (let i = 0; i < steps; i++) {
      const step = takeStep(world, this.#scope);
      if (world.chance(0.7)) await step;
      if (world.chance(0.2)) await world.hop();
    }
    if (this.#cleanup && world.chance(0.3)) await this.#cleanup(world);
    return this.#end();
  }

  #end() {
    const world = this.#world;
    const scope = this.#scope;
    if (world.chance(0.15)) world.spin();
    try {
      if (world.chance(0.15)) {
        scope.observe(isInterrupted(), "a last check");
        checkInterrupted();
      }
      if (world.chance(this.#failures) && (this.#mayFail || scope.must)) {
        // The check makes sure that an expired limit is noticed.
        if (!this.#mayFail) scope.observe(isInterrupted(), "a last check");
        throw new Failure(scope.name);
      }
      this.outcome = { value: scope.name };
      return scope.name;
    } catch (error) {
      this.outcome = { error };
      throw error;
    } finally {
      world.log(`${scope.name} ${this.outcome.error ? "fails" : "returns"}`);
      this.endedAt = world.now;
      scope.finish();
    }
  }
}

/** Never rejects: a step deals with all that the library may give it. */
async function takeStep(world, scope) {
  if (world.stepsLeft <= 0) return;
  world.stepsLeft--;
  try {
    await world.pick(world.steps)(world, scope);
  } catch (error) {
    world.check(false, `a step of ${scope.name} threw ${error?.stack}`);
  }
}
