/**
 * Small helpers around one big idea: any work can be interrupted or given a
 * time limit, without passing a signal around.
 *
 * ```ts
 * import { checkInterrupted, TimeoutError, withTimeout } from "@tinyts/utils";
 * import { assertRejects } from "@std/assert";
 *
 * function runaway() {
 *   while (true) checkInterrupted();
 * }
 * await assertRejects(() => withTimeout(0.01, runaway), TimeoutError);
 * ```
 *
 * @module
 */
export * from "./lang/mod.ts";
export * from "./assertions/mod.ts";
export * from "./control/mod.ts";
export * from "./text/mod.ts";
export * from "./util/mod.ts";
export * from "./collection/mod.ts";
export * from "./timing/mod.ts";
export * from "./sync/mod.ts";
export * from "./workers/mod.ts";
export * from "./threads/mod.ts";
export * from "./tasks/mod.ts";
export * from "./io/mod.ts";
