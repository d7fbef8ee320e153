/**
 * Small control structures, and the checks that make code interruptible.
 *
 * @module
 */
export { before } from "./before.ts";
export { currentSignal } from "./current_signal.ts";
export { checkInterrupted, isInterrupted } from "./interrupted.ts";
export { interruptible } from "./interruptible.ts";
export { interruptibly } from "./interruptibly.ts";
export { limitedStack } from "./limited_stack.ts";
export { times } from "./times.ts";
export { uninterruptible } from "./uninterruptible.ts";
export { uninterruptibly } from "./uninterruptibly.ts";
