// Here and not in text/, because util's `dot` and `star` read it too.
import { type ContextVariable, newContextVariable } from "./context.ts";

export interface ModeChoice {
  /** A `PrintingMode`. */
  readonly mode: object;
  /** The choice that this one overrides. */
  readonly outer: ModeChoice | undefined;
}

/** What the nearest `withPrintingMode` around the caller was given. */
export const chosenMode: ContextVariable<ModeChoice | undefined> =
  /* @__PURE__ */ newContextVariable();
