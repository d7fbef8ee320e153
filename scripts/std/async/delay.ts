import { delay as untyped } from "deno-std/async/delay.js";

export const delay: (
  ms: number,
  options?: { signal?: AbortSignal; persistent?: boolean },
) => Promise<void> = untyped;
