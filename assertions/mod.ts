/**
 * Checks of arguments and state that narrow types.
 *
 * @module
 */
export { checkNonNull } from "./check_non_null.ts";
export { implies } from "./implies.ts";
export {
  requireArgument,
  requireArgument as require,
  requireState,
} from "./require.ts";
