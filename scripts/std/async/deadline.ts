import { deadline as untyped } from "deno-std/async/deadline.js";

export const deadline: <T>(
  promise: Promise<T>,
  ms: number,
  options?: { signal?: AbortSignal },
) => Promise<T> = untyped;
