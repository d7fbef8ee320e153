import { checkFunction } from "../_core/check.ts";
import { ignore, isInterruption, rejection } from "../_core/promise.ts";

/** What can be waited for, held, and given back. */
export interface Resource {
  /** If this fails, nothing is held. */
  acquire(): Promise<unknown>;
  release(): void;
}

/** Waits for `resource`, runs `code`, and releases it however `code` ends. */
export function holding<T>(
  action: string,
  resource: Resource,
  code: () => T | PromiseLike<T>,
): Promise<T> {
  try {
    checkFunction(action, "code", code);
    let isHeld = false;
    // Each promise from the wait's to the caller's has one reaction, which is
    // what lets the engine follow them when it makes an async stack.
    const result: Promise<T> = resource.acquire().then(() => {
      isHeld = true;
      return code();
    }).then((value) => {
      resource.release();
      return value;
    }, (error) => {
      if (isHeld) resource.release();
      if (isInterruption(error)) result.catch(ignore);
      throw error;
    });
    return result;
  } catch (error) {
    return rejection(error);
  }
}
