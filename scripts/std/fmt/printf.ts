import { sprintf as untyped } from "deno-std/fmt/printf.js";

export const sprintf: (format: string, ...args: unknown[]) => string = untyped;
