// What scopes, waits and pools tell a dump. None of it is made until one is taken.
import type { DumpEntry } from "./dump_types.ts";
import type { Deferred } from "./promise.ts";

/** What the lower layers need to know of a thread. */
export interface Owner {
  readonly name: string;
  readonly isDaemon: boolean;
  /** Its own scope or, for a pool's thread, its present task. */
  readonly target?: Describable | undefined;
}

export type Awaitable = Pick<Deferred<unknown>, "readStack">;

export interface Describable {
  /** Gives `undefined` once it is over, and if it is nothing that waits or runs. */
  describe?(): Description | undefined;
}

export interface Description {
  /** Left out for what has no line of its own. */
  readonly kind?: DumpEntry["kind"];
  readonly name?: string;
  readonly owner?: Owner;
  readonly parent?: Describable;
  members?(): Describable[];
  /** Whether it ends only when its members have, whoever awaits them. */
  readonly awaitsMembers?: boolean;
  /** Whether several calls run in it side by side. */
  readonly isShared?: boolean;
  readonly isInterrupted?: boolean;
  /** What it waits for. */
  readonly on?: Resource;
  /** What it holds, if it is one call of `withLock` or `withPermit`. */
  readonly holds?: Resource;
  /** Until its own time limit. */
  readonly secondsLeft?: number;
  /** Whether it is sure to end, by a limit of its own or one around it. */
  readonly isBounded?: boolean;
  /** The promise of its outcome. Those who await that are its stack. */
  readonly result?: Awaitable;
  /** A promise that nobody else awaits, and that settles after its code. */
  readonly completion?: Promise<unknown>;
}

/** What can be waited for. */
export interface Resource {
  /** Such as `Mutex "accounts"`. */
  readonly title: string;
  /** The title of the whole, if it is one of many parts, such as a key's lock. */
  readonly family?: string | undefined;
  /** What its waiters are if the event loop runs dry. By default, neither. */
  readonly waiters?: "stuck" | "idle" | undefined;
  /** Whether its holder is a whole task, and not one call, as after `lock()`. */
  readonly isLentToTask?: boolean;
  /**
   * Those of whom one must go on before a waiter can. A string stands for one
   * that cannot be followed. `holds` are the calls that are known to hold it.
   */
  holders?(holds: Describable[]): (Describable | string)[];
}

/**
 * Adds `more` to a description, if there is one. On Node 20 a spread would give
 * each result a layout of its own, and make a large dump twice as slow.
 */
export function amended(
  description: Description | undefined,
  more: Description,
): Description | undefined {
  return description && Object.assign(description, more);
}

/** Such as `Mutex "accounts"`, or just `Mutex`. */
export function titleOf(kind: string, name: string | undefined): string {
  return name === undefined ? kind : `${kind} ${JSON.stringify(name)}`;
}
