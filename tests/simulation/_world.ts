import { FastRandom } from "@tinyts/utils";

/** The error of code that was meant to fail. */
export class Failure extends Error {
  /** How often it went to stderr or to `onError`. */
  reports = 0;
}

/** The chance, the records and the checks of one random program. */
export class World {
  trace = [];
  faults = [];
  /** Grows whenever anything happens, so that a rest can be told. */
  activity = 0;
  /** How many of the promises that are followed have not settled. */
  pending = 0;
  /** Whether there has been a burst of ready waits since the last rest. */
  isBursting = false;
  /** In a promise's first reaction: the time at which it was settled. */
  settledAt = 0;
  /** Steps that the program may still take. */
  stepsLeft = 0;
  /** The kinds of step that this program uses: `(world, scope) => promise`. */
  steps = [];
  /** What may happen at any moment and in any context, such as an interrupt. */
  upsets = [];
  /** Calls that, once no steps are left, let every wait end. */
  releases = [];
  /** Calls that break the deadlocks which are the program's own doing. */
  lastResorts = [];
  /** Checks for when all has ended. */
  atEnd = [];
  /** Tests for the errors of the library itself that may go to stderr. */
  reportable = [];
  signals = [];
  #atRest = [];
  #random;
  #names = 0;

  /** `tally` counts, across programs, how often each situation was reached. */
  constructor(seed, clock, tally) {
    this.#random = new FastRandom(seed);
    this.clock = clock;
    this.tally = tally;
  }

  /** Fake seconds, always whole. */
  get now() {
    return this.clock.now / 1000;
  }

  below(bound) {
    return this.#random.nextInt(bound);
  }

  chance(probability) {
    return this.#random.nextDouble() < probability;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  /** Few values, so that many things fall due together. */
  seconds() {
    return this.below(4);
  }

  /** Seconds, or no limit. */
  limit() {
    return this.chance(0.5) ? Infinity : this.seconds();
  }

  /** Lets a few microtasks pass. */
  async hop() {
    for (let hops = this.below(6); hops > 0; hops--) await null;
  }

  /** A second passes as in a synchronous loop: only the clock shows it. */
  spin() {
    this.log("a second passes");
    this.advance(() => this.clock.tick(1000));
  }

  /** Calls `move`, which moves the clock to the next second or the next timer. */
  advance(move) {
    this.clock.tick(0);
    // Reactions that are queued before this one belong to the time before.
    Promise.resolve().then(() => this.settledAt = time);
    move();
    const time = this.now;
  }

  upset() {
    this.pick(this.upsets)();
  }

  /**
   * For code that may wait for itself. Gives a function that follows `result`,
   * and gives `fallback` if nothing else can end the program.
   */
  newEviction() {
    const evicted = new Promise((resolve) => this.lastResorts.push(resolve));
    return (result, fallback) =>
      Promise.race([result, evicted.then(() => fallback)]);
  }

  name(kind) {
    return `${kind}#${++this.#names}`;
  }

  log(text) {
    this.activity++;
    this.trace.push(`${this.now}s ${text}`);
  }

  reach(situation) {
    this.tally[situation] = (this.tally[situation] ?? 0) + 1;
  }

  check(condition, fault) {
    if (condition) return;
    this.faults.push(fault);
    this.log(`FAULT ${fault}`);
  }

  /** Runs `check` at each rest: whenever all that can happen now has happened. */
  atRest(check) {
    this.#atRest.push(() => void check());
  }

  /** The same, until `check` returns true. */
  atRestUntil(check) {
    this.#atRest.push(check);
  }

  checkRest() {
    this.isBursting = false;
    this.#atRest = this.#atRest.filter((check) => !check());
  }
}
