// Steps that start threads and join them.
import { newThread } from "@tinyts/utils";
import { isFalse, wait } from "./_calls.ts";
import { Code } from "./_program.ts";
import { ScopeModel } from "./_scope_model.ts";
import { Failure } from "./_world.ts";

export function addThreads() {
  return [spawn, spawn];
}

export function startThread(world, outer) {
  const scope = new ScopeModel(world, "thread", outer);
  const code = new Code(world, scope);
  const waitForChildren = world.chance(0.2);
  world.log(`${scope.name} starts in ${outer.name}`);
  const thread = newThread(code.run, {
    name: scope.name,
    waitForChildren,
    signal: world.chance(0.3) ? scope.followSignal() : undefined,
    onError: world.chance(0.3) ? (error) => error.reports++ : undefined,
  });
  const started = { thread, code, wasJoined: false };

  scope.lingers = () => thread.isAlive;
  if (waitForChildren) scope.children = [];
  for (let above = outer; above; above = above.parent) {
    if (above.isRunning()) above.children?.push(thread);
    if (above.isForeign) break;
  }

  world.upsets.push(() => {
    world.log(`${scope.name} is interrupted`);
    if (thread.isAlive) scope.interrupt();
    thread.interrupt();
  });
  world.atRestUntil(() => {
    if (thread.isAlive) {
      scope.observe(thread.isInterrupted, "isInterrupted");
      world.check(code.isRunning || waitForChildren, `${scope.name} lives on`);
      return false;
    }
    world.check(
      !scope.children?.some((child) => child.isAlive),
      `${scope.name} ended before its children`,
    );
    return true;
  });
  world.atEnd.push(() => {
    world.check(!thread.isAlive, `${scope.name} never ended`);
    const error = code.outcome?.error;
    if (!(error instanceof Failure)) return;
    world.check(
      error.reports === 1 || (error.reports === 0 && started.wasJoined),
      `the failure of ${scope.name} was reported ${error.reports} times`,
    );
  });
  return started;
}

async function spawn(world, scope) {
  const started = startThread(world, scope);
  const { thread, code } = started;
  const isReady = () => !thread.isAlive;
  if (world.chance(0.3)) return;
  await world.hop();
  if (world.chance(0.3)) {
    const seconds = world.limit();
    const joined = () => thread.joined(seconds);
    const rules = { seconds, timedOut: isFalse, isReady };
    const { value } = await wait(world, scope, "joined", joined, rules);
    return world.check(!value || isReady(), `${thread.name} was joined alive`);
  }
  const outcome = await wait(world, scope, "join", () => thread.join(), {
    isReady,
    mayFail: (error) => code.gave({ error }),
  });
  started.wasJoined = code.gave(outcome);
  world.check(
    outcome.error !== undefined || (started.wasJoined && isReady()),
    `${thread.name} was joined with the wrong value`,
  );
}
