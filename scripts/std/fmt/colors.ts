import { stripAnsiCode as untyped } from "deno-std/fmt/colors.js";

export const stripAnsiCode: (string: string) => string = untyped;
