/**
 * Printing with modes, capturing what is printed, and small string helpers.
 *
 * @module
 */
export { cleanCRLF } from "./clean_crlf.ts";
export { CharLetters, StringLetters } from "./letters.ts";
export { pad } from "./pad.ts";
export { plural } from "./plural.ts";
export { print, printf, println, withPrintingMode } from "./print.ts";
export {
  type PrintingMode,
  silentMode,
  standardMode,
  threadMode,
  threadTimeDemoMode,
  threadTimeMode,
  timeDemoMode,
  timeMode,
} from "./printing_mode.ts";
export { printout, type PrintoutOptions } from "./printout.ts";
export { short } from "./short.ts";
export { timeString } from "./time_string.ts";
