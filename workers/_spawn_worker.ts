import type { Worker } from "node:worker_threads";
import { checkRuntime } from "../_core/context.ts";
import { IllegalStateError } from "../_core/errors.ts";
import { isDeno } from "../_core/runtime.ts";
import { resourceLimits } from "./_deno_workers.ts";
import type { WorkerData } from "./_worker_protocol.ts";

/** Never called. It puts the worker's program in the module graph. */
export function importWorkerMain(): Promise<unknown> {
  return import("./_worker_main.ts");
}

export function checkWorkersAvailable(): void {
  checkRuntime();
  const missing = typeof SharedArrayBuffer !== "function" ||
      typeof Atomics.waitAsync !== "function"
    ? "shared memory"
    : !process.getBuiltinModule("node:worker_threads")?.Worker &&
      "worker threads";
  if (missing) {
    throw new IllegalStateError(
      `Cannot create worker pool: this runtime has no ${missing}`,
    );
  }
}

export function spawnWorker(data: WorkerData): Worker {
  const { Worker } = process.getBuiltinModule("node:worker_threads");
  // A CommonJS bundle has no URL of its own.
  if (!URL.canParse(import.meta.url)) throw bundledError();
  const here = new URL(import.meta.url);
  const extension = here.pathname.endsWith(".ts") ? "ts" : "js";
  const program = new URL(`./_worker_main.${extension}`, here);
  // A worker cannot start from an `https:` URL, as ours is under `jsr:`.
  const entry = `import { main } from ${JSON.stringify(program.href)}; main();`;
  return new Worker(
    new URL(`data:text/javascript,${encodeURIComponent(entry)}`),
    {
      name: data.name,
      workerData: data,
      transferList: [data.address.port as never],
      resourceLimits: isDeno() ? resourceLimits() : undefined,
    },
  );
}

/** Adds a remedy to a worker's `error` event, if it could not find its program. */
export function explain(error: Error): Error {
  const isMissing = /(not found|cannot find).*_worker_main/i.test(
    error.message,
  );
  return isMissing ? bundledError({ cause: error }) : error;
}

function bundledError(options?: ErrorOptions): Error {
  return new IllegalStateError(
    "the library's own worker file is missing; keep @tinyts/utils out of your bundle",
    options,
  );
}
