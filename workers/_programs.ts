// The one place that knows where the library's own programs are. Each is a
// module that exports `main`.
import { messageOf } from "../_core/check.ts";
import { IllegalStateError } from "../_core/errors.ts";

/** The URL of what a worker thread runs, or the main thread of a child process. */
export function programUrl(program: "worker" | "child"): string {
  // A CommonJS bundle has no URL of its own.
  if (!URL.canParse(import.meta.url)) throw bundledError();
  const here = new URL(import.meta.url);
  const extension = here.pathname.endsWith(".ts") ? "ts" : "js";
  return new URL(`./_${program}_main.${extension}`, here).href;
}

/** Never called. It puts the programs in the module graph. */
export function importPrograms(): Promise<unknown>[] {
  return [import("./_worker_main.ts"), import("./_child_main.ts")];
}

/** Adds a remedy to the failure of a worker that could not find its program. */
export function explain(error: unknown): unknown {
  const isMissing = /(not found|cannot find).*_(worker|child)_main/i
    .test(messageOf(error));
  return isMissing ? bundledError({ cause: error }) : error;
}

function bundledError(options?: ErrorOptions): Error {
  return new IllegalStateError(
    "the library's own worker file is missing; keep @tinyts/utils out of your bundle",
    options,
  );
}
