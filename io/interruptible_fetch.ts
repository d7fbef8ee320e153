import { checkSignal } from "../_core/check.ts";
import type { Resource } from "../_core/description.ts";
import { quietly } from "../_core/promise.ts";
import { PromiseWait } from "../_core/promise_wait.ts";
import { currentScope } from "../_core/scope.ts";
import { SignalWatch } from "../_core/signal_watch.ts";
import { currentSignal } from "../control/current_signal.ts";

type Follower = WeakRef<AbortController>;

// A scope or a signal may outlive a million requests, and nothing tells when a
// body is done with. So a signal holds a request's controller weakly, and the
// body keeps it. `AbortSignal.any` is this, but on Node 20 it leaks, and stops
// working after a garbage collection.
const followers = /* @__PURE__ */ new SignalWatch<Follower>((all, reason) => {
  for (const follower of all) follower.deref()?.abort(reason);
});
const keptBy = new WeakMap<object, unknown>();
const collected = /* @__PURE__ */ new FinalizationRegistry<
  [WeakRef<AbortSignal>, Follower]
>(([leader, follower]) => {
  const signal = leader.deref();
  if (signal) followers.delete(signal, follower);
});

/**
 * The platform's `fetch`, aborted with `InterruptedError` when the current scope
 * is interrupted, also while the body is read. The signal of `init`, or else of
 * a `Request`, aborts it too, with its own reason.
 *
 * @example
 * ```ts
 * import { interruptibleFetch, withTimeout } from "@tinyts/utils";
 * import { assertEquals } from "@std/assert";
 *
 * const text = await withTimeout(5, async () => {
 *   const response = await interruptibleFetch("data:,hello");
 *   return await response.text();
 * });
 * assertEquals(text, "hello");
 * ```
 */
export function interruptibleFetch(
  input: string | URL | Request,
  init?: RequestInit,
): Promise<Response> {
  return quietly(async () => {
    const request = input instanceof Request ? input : undefined;
    const own = init?.signal === undefined ? request?.signal : init.signal;
    checkSignal("fetch", own ?? undefined);
    const leaders = own ? [currentSignal(), own] : [currentSignal()];
    const controller = new AbortController();
    for (const leader of leaders) follow(leader, controller);
    // Any `init` resets these two, so ours must restate them.
    const { referrer, referrerPolicy } = request ?? {};
    const given = init ?? (request ? { referrer, referrerPolicy } : {});
    const sent = fetch(input, signalled(given, controller.signal));
    const response = await (currentScope().interrupted
      ? sent
      : new FetchWait(sent, request?.url ?? String(input)).promise);
    // An abort gets lost once a `Request` is collected or, on Deno, a `Response`.
    const needed = [controller, leaders, input, response];
    if (response.body) {
      keptBy.set(response.body, needed);
    }
    return response;
  });
}

/** Makes a request show in dumps and timeouts, without its query or password. */
class FetchWait extends PromiseWait<Response> {
  readonly #url: string;

  constructor(response: Promise<Response>, url: string) {
    super(response);
    this.#url = url;
  }

  protected override get resource(): Resource {
    const url = URL.canParse(this.#url) ? new URL(this.#url) : undefined;
    return {
      title: url?.host ? `fetch ${url.origin}${url.pathname}` : "fetch",
    };
  }
}

function follow(leader: AbortSignal, controller: AbortController): void {
  if (leader.aborted) return controller.abort(leader.reason);
  const follower = new WeakRef(controller);
  followers.add(leader, follower);
  collected.register(controller, [new WeakRef(leader), follower]);
}

// A copy alone would lose what `init` inherits: everything, if it is a `Request`.
function signalled(init: RequestInit, signal: AbortSignal): RequestInit {
  return new Proxy({ ...init, signal }, {
    get: (copy, key) => Reflect.get(key in copy ? copy : init, key),
  });
}
