// A barrier lets whole rounds through, or breaks for all who wait.
import {
  BrokenBarrierError,
  CyclicBarrier,
  isInterrupted,
} from "@tinyts/utils";
import { isTimeout, wait } from "./_calls.ts";

import { Failure } from "./_world.ts";

export function addBarrier(world) {
  const parties = 1 + world.below(3);
  const barrier = new CyclicBarrier(parties, action);
  // Those who have come since the barrier last opened or was reset.
  let arrivals = [];

  function action() {
    const round = { isOpen: false, failure: undefined };
    world.log("the barrier trips");
    world.check(arrivals.length === parties, "it tripped at the wrong count");
    for (const party of arrivals) {
      world.check(!party.hasLeft, "it counted a party that had left");
      party.round = round;
    }
    arrivals = [];
    if (world.chance(0.2)) world.spin();
    const end = () => {
      if (world.chance(0.2)) world.upset();
      if (world.chance(0.2)) throw round.failure = new Failure("action");
      round.isOpen = true;
    };
    return world.chance(0.5) ? end() : world.hop().then(end);
  }

  async function arrive(world, scope) {
    if (barrier.isBroken && world.chance(0.7)) reset();
    const seconds = world.limit();
    const party = { hasLeft: false, round: undefined };
    const mayEnter = !isInterrupted() && !barrier.isBroken;
    const index = mayEnter ? parties - arrivals.push(party) : undefined;
    const start = () => barrier.await(seconds);
    const { value, error } = await wait(world, scope, "barrier", start, {
      seconds,
      // Once all have come, limits are over.
      timedOut: (outcome) => isTimeout(outcome) && party.round === undefined,
      isReady: () => barrier.isBroken || !arrivals.includes(party),
      mayFail: (error) =>
        error instanceof BrokenBarrierError
          ? !party.round?.isOpen
          : error === party.round?.failure,
    });
    party.hasLeft = true;
    if (error === undefined) {
      world.reach("a barrier was passed");
      world.check(party.round?.isOpen, "a party passed a closed barrier");
      world.check(value === index, `party ${index} was given ${value}`);
    } else if (arrivals.includes(party)) {
      world.check(barrier.isBroken, "a party left and the barrier is whole");
    }
  }

  function reset() {
    world.log("the barrier is reset");
    arrivals = [];
    barrier.reset();
  }

  world.upsets.push(reset);
  world.releases.push(reset);
  return [arrive, arrive, arrive];
}
