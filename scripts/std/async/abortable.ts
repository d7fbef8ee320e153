import { abortable as untyped } from "deno-std/async/abortable.js";

export const abortable: <T>(
  promise: Promise<T>,
  signal: AbortSignal,
) => Promise<T> = untyped;
