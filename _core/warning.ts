// Mistakes that would otherwise be silent. Each kind is told once in a process.
import { userFrames } from "./stack.ts";

/**
 * The `code` of a `TinytsWarning`.
 *
 * @example
 * ```ts
 * import { ignoreWarning, type WarningCode } from "@tinyts/utils/lang";
 *
 * const known: WarningCode[] = ["STALE_SCOPE", "SLEEP_LOOP"];
 * for (const code of known) ignoreWarning(code);
 * ```
 */
export type WarningCode =
  | "STALE_SCOPE"
  | "SLEEP_LOOP"
  | "UNKNOWN_OPTION"
  | "TWO_COPIES"
  | "UNREAD_MAP"
  | "STUCK";

/** Whether each kind is still to be told: neither given already nor ignored. */
export const mayWarn: Record<WarningCode, boolean> = {
  STALE_SCOPE: true,
  SLEEP_LOOP: true,
  UNKNOWN_OPTION: true,
  TWO_COPIES: true,
  UNREAD_MAP: true,
  STUCK: true,
};

/** `message` ends with the remedy. `frames` say where the user's code is. */
export function warn(
  code: WarningCode,
  message: string,
  frames?: readonly string[],
): void {
  if (!mayWarn[code]) return;
  mayWarn[code] = false;
  const lines = (frames ?? userFrames()).slice(0, 3).map((at) => `    ${at}`);
  globalThis.process?.emitWarning?.([message, ...lines].join("\n"), {
    type: "TinytsWarning",
    code,
  });
}
