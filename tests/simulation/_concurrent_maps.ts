// Steps that call a function on each element of a source.
import * as lib from "@tinyts/utils";
import { follow } from "./_calls.ts";
import { GroupModel } from "./_group_model.ts";
import { sleep } from "./_scopes.ts";
import { newSource } from "./_source.ts";

export function addConcurrentMaps() {
  return [mapConcurrent, asCompleted];
}

function newMap(world, kind, outer, isShared) {
  const concurrency = world.pick([1, 2, 2, Infinity]);
  const model = new GroupModel(world, kind, outer, { concurrency, isShared });
  model.source = newSource(world, model.scope);
  return model;
}

function checkClosed(model) {
  // A read that is under way is not waited for.
  model.check(model.source.isAsync || !model.source.isOpen, "left its source");
}

async function mapConcurrent(world, outer) {
  const model = newMap(world, "mapConcurrent", outer, true);
  const { source, tasks } = model;
  model.scope.excuse = () => source.hasFailed;
  model.expectBusy(() => !source.isAsync && source.reads < source.length);
  const promise = lib.mapConcurrent(source.iterable, (element, index) => {
    model.check(element === index, "mixes up elements");
    model.check(source.reads === index + 1, "reads ahead");
    return model.newTask(model.failFast).run();
  }, model.options);
  const outcome = await model.follow(
    promise,
    ({ value, error }) =>
      source.hasFailed ? error === source.failure : (
        value?.length === source.length &&
        tasks.every(({ code }, i) => code.gave({ value: value[i] }))
      ),
    () => source.isAsync && source.isOpen,
  );
  checkClosed(model);
  model.expectReports((error) => error === outcome.error);
}

async function asCompleted(world, outer) {
  const model = newMap(world, "asCompleted", outer, false);
  const { source, scope } = model;
  const ended = [];
  const received = [];
  let reads = 0;
  const completions = lib.asCompleted(source.iterable, (element, index) => {
    model.check(element === index, "mixes up elements");
    model.check(source.reads <= reads + model.concurrency, "reads ahead");
    const task = model.newTask(() => ended.push({ index, task }), {
      mayBeLate: true,
    });
    return task.run();
  }, model.options);
  model.expectReports((error) => received.includes(error));
  const isOver = () =>
    model.running.size === 0 && (scope.must || !source.isOpen);

  const wanted = world.chance(0.3) ? 1 + world.below(3) : Infinity;
  while (reads < wanted) {
    const expected = () => ended[received.length];
    const isOverdue = () => isOver() || (expected() && !scope.may);
    reads++;
    const name = `a read of ${scope.name}`;
    const step = await follow(world, name, completions.next(), isOverdue);
    if (step.value?.done !== false) return end(step);
    const { index, input, value, reason } = step.value.value;
    model.check(
      index === input && index === expected()?.index &&
        expected().task.code.gave({ value, error: reason }),
      "gave the wrong completion",
    );
    received.push(value ?? reason);
    if (world.chance(0.3)) await sleep(world, outer);
  }
  world.log(`${scope.name} is left`);
  model.decide({});
  await follow(world, `the end of ${scope.name}`, completions.return(), isOver);
  model.settle();
  checkClosed(model);

  function end({ error }) {
    model.settle();
    checkClosed(model);
    if (model.isInterruption(error)) return;
    world.reach("completions were read to the end");
    model.check(error === source.failure, "ended in the wrong way");
    model.check(received.length === source.length, "lost a completion");
  }
}
