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
} from "../_core/errors.ts";
export type { WarningCode } from "../_core/warning.ts";
export { ignoreWarning } from "./ignore_warning.ts";
export {
  type Constructor,
  type Equality,
  InterruptibleConstructor,
  InterruptibleEquality,
} from "./interruptible_mixins.ts";
export { None, Option, Some } from "./option.ts";
export { type Unit, unit } from "./unit.ts";
