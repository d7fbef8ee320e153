import { sleep } from "./_scopes.ts";
import { Failure } from "./_world.ts";

/** The numbers from 0, from a sync or async generator that may fail at the end. */
export function newSource(world, scope) {
  const source = {
    length: world.below(5),
    failure: world.chance(0.2) ? new Failure("source") : undefined,
    hasFailed: false,
    isOpen: false,
    isAsync: world.chance(0.5),
    reads: 0,
  };
  function* numbers() {
    source.isOpen = true;
    try {
      while (source.reads < source.length) yield source.reads++;
      source.hasFailed = source.failure !== undefined;
      if (source.hasFailed) throw source.failure;
    } finally {
      source.isOpen = false;
    }
  }
  async function* slowNumbers() {
    for (const number of numbers()) {
      await (world.chance(0.3) ? sleep(world, scope) : world.hop());
      yield number;
    }
  }
  source.iterable = source.isAsync ? slowNumbers() : numbers();
  world.atEnd.push(() =>
    world.check(!source.isOpen, `${scope.name} left its source`)
  );
  return source;
}
