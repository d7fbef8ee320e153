// Steps that run several functions as one call.
import * as lib from "@tinyts/utils";
import { follow } from "./_calls.ts";
import { GroupModel } from "./_group_model.ts";

export function addTaskGroup(world) {
  // Anybody may spawn in any group, also in one that has ended.
  const spawners = [];

  async function taskGroup(world, outer) {
    const concurrency = world.pick([1, 2, Infinity]);
    const model = new GroupModel(world, "group", outer, { concurrency });
    const own = model.newTask(model.failFast, { needsPlace: false });
    const promise = lib.taskGroup((group) => {
      const spawn = spawnerOf(world, model, group);
      spawners.push(spawn);
      for (let i = world.below(4); i > 0; i--) spawn();
      return own.run();
    }, model.options);
    const outcome = await model.follow(
      promise,
      (outcome) => "value" in outcome && own.code.gave(outcome),
    );
    model.expectReports((error) => error === outcome.error);
  }

  function spawn() {
    if (spawners.length > 0) world.pick(spawners)({ isForeign: true });
  }

  world.upsets.push(() => world.stepsLeft > 0 && spawn());
  return [taskGroup, spawn];
}

function spawnerOf(world, model, group) {
  const unsettled = new Set();
  let isStopped = false;
  model.expectBusy(() => [...unsettled].some(({ code }) => code.runs === 0));
  world.upsets.push(() => {
    world.log(`${model.scope.name} interrupts its tasks`);
    isStopped = true;
    for (const task of unsettled) if (!task.hasLeft) task.scope.interrupt();
    group.interrupt();
  });

  return async ({ isForeign = false } = {}) => {
    const task = model.newTask(model.failFast);
    const { scope, code } = task;
    scope.isForeign = isForeign;
    if (isStopped) scope.interrupt();
    const isLate = isStopped || model.isSettled;
    const mayHaveEnded = model.running.size === 0;
    world.log(`${scope.name} is spawned`);
    unsettled.add(task);
    const isOverdue = () => code.runs === 0 ? scope.must : !code.isRunning;
    const promise = group.spawn(task.run);
    const outcome = await follow(world, scope.name, promise, isOverdue);
    unsettled.delete(task);
    if (code.runs > 0) {
      model.check(!isLate, `ran ${scope.name}, which came too late`);
      return model.check(code.gave(outcome), `changed what ${scope.name} gave`);
    }
    world.reach("a group refused a task");
    model.check(
      outcome.error instanceof lib.IllegalStateError
        ? mayHaveEnded
        : outcome.error instanceof lib.InterruptedError && scope.may,
      `lost ${scope.name}`,
    );
  };
}

export function addCombinators() {
  return [all, allSettled, race, any];
}

function newCodes(world, model, onEnd) {
  const length = 1 + world.below(3);
  return Array.from({ length }, () => model.newTask(onEnd).run);
}

function newGathering(world, kind, outer) {
  const concurrency = world.pick([1, 2, Infinity]);
  const model = new GroupModel(world, kind, outer, { concurrency });
  model.isNeglected = world.chance(0.1);
  model.expectBusy(() => model.tasks.some(({ code }) => code.runs === 0));
  return model;
}

async function all(world, outer) {
  const model = newGathering(world, "all", outer);
  const codes = newCodes(world, model, model.failFast);
  const outcome = await model.follow(
    lib.all(codes, model.options),
    ({ value }) =>
      value &&
      model.tasks.every(({ code }, i) => code.gave({ value: value[i] })),
  );
  model.expectReports((error) => error === outcome?.error);
}

async function allSettled(world, outer) {
  const model = newGathering(world, "allSettled", outer);
  const codes = newCodes(world, model, () => {});
  const outcome = await model.follow(
    lib.allSettled(codes, model.options),
    ({ value }) =>
      value &&
      model.tasks.every(({ code }, i) =>
        code.gave({ value: value[i].value, error: value[i].reason })
      ),
  );
  model.expectReports(() => outcome?.value !== undefined);
}

async function race(world, outer) {
  const model = new GroupModel(world, "race", outer);
  const codes = newCodes(world, model, (outcome) => {
    if ("value" in outcome) model.decide(outcome);
    else model.failFast(outcome);
  });
  const promise = lib.race(codes, model.options);
  const outcome = await model.follow(promise, () => false);
  model.expectReports((error) => "value" in outcome || error === outcome.error);
}

async function any(world, outer) {
  const model = new GroupModel(world, "any", outer);
  const stagger = world.below(3);
  const starts = [];
  let failures = 0;
  const codes = newCodes(world, model, (outcome) => {
    if ("value" in outcome) model.decide(outcome);
    else failures++;
  }).map((run, index) => () => {
    // Each start but the first is owed to a failure, or to a pause.
    const pauses = index - failures;
    model.check(world.now >= start + pauses * stagger, "started a task early");
    if (pauses > 0 && stagger > 0) world.reach("a start was staggered");
    starts.push(world.now);
    return run();
  });
  const start = world.now;
  model.expectBusy(() =>
    starts.length < codes.length &&
    (failures >= starts.length || world.now >= starts.at(-1) + stagger)
  );
  const outcome = await model.follow(
    lib.any(codes, { ...model.options, stagger }),
    ({ error }) =>
      error instanceof AggregateError &&
      model.tasks.every(({ code }, i) => code.gave({ error: error.errors[i] })),
  );
  model.expectReports(() => !model.isInterruption(outcome.error));
}
