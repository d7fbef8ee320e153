/**
 * The library's errors and basic types.
 *
 * @module
 */
export {
  BrokenBarrierError,
  IllegalArgumentError,
  IllegalStateError,
  InterruptedError,
  MissingResourceError,
  NoSuchElementError,
  RejectedExecutionError,
  StackOverflowError,
  TimeoutError,
} from "./errors.ts";
export {
  type Constructor,
  type Equality,
  InterruptibleConstructor,
  InterruptibleEquality,
} from "./interruptible_mixins.ts";
export { type Unit, unit } from "./unit.ts";
