// In a worker: the user's module, and the functions that it exports.
import { show } from "../_core/check.ts";
import { IllegalArgumentError } from "../_core/errors.ts";
import { isBun, nodeFlags } from "./_runtimes.ts";

export type Exported = (...args: readonly unknown[]) => unknown;

export class WorkerModule {
  readonly #url: string;
  readonly #exports: Record<string, unknown>;

  private constructor(url: string, exports: Record<string, unknown>) {
    this.#url = url;
    this.#exports = exports;
  }

  static async load(url: string): Promise<WorkerModule> {
    if (!isBun()) await registerTsx();
    return new WorkerModule(url, await import(url));
  }

  /** Gives `undefined` if it exports no such function. */
  find(name: string): Exported | undefined {
    const code = this.#exports[name];
    if (typeof code === "function") return code as Exported;
    // The exports of a CommonJS module have names only if a scan could see them.
    const holder = Object(this.#exports.default);
    if (!Object.hasOwn(holder, name) && name in Function.prototype) return;
    return typeof holder[name] === "function"
      ? holder[name].bind(holder)
      : undefined;
  }

  /** For a `name` that `find` does not find. `parameter` is for the message. */
  missingError(parameter: string, name: string): Error {
    const keys = [this.#exports, Object(this.#exports.default)]
      .flatMap(Object.keys);
    const names = [...new Set(keys)].filter((key) => this.find(key));
    return new IllegalArgumentError(
      `Cannot call worker: ${parameter} must be a function that ${this.#url} ` +
        `exports (${names.join(", ") || "it has none"}), received ${
          show(name)
        }`,
    );
  }
}

// A worker runs the parent's `--import`s again, which is enough for most loaders.
// But on older versions of Node, tsx does nothing off the main thread.
async function registerTsx(): Promise<void> {
  const loader = nodeFlags().map((flag) => flag.replace(/^--import=/, ""))
    .find((word) => /^tsx(\/esm)?$|\/tsx\/dist\/.*\.mjs$/.test(word));
  if (loader === undefined) return;
  const base = /^(file:|\/)/.test(loader) ? loader : `${process.cwd()}/`;
  const { createRequire } = process.getBuiltinModule("node:module");
  const { pathToFileURL } = process.getBuiltinModule("node:url");
  // Its CommonJS build does not find its own hooks.
  const api = createRequire(base).resolve("tsx/esm/api").replace(/cjs$/, "mjs");
  (await import(pathToFileURL(api).href)).register();
}
