// Where the text of the running code goes. A capture follows async context, so
// the hooks that feed it hold no state, and do nothing outside one.
import { stripAnsiCode } from "@std/fmt/colors";
import { newContextVariable } from "../_core/context.ts";

export type Channel = "stdout" | "stderr";

const current = /* @__PURE__ */ newContextVariable<Capture>();

export class Capture {
  readonly outer: Capture | undefined = captureFor("stdout");
  readonly #includeErr: boolean;
  readonly #includeSystem: boolean;
  #isOpen = true;
  #text = "";
  #console: Console | undefined = undefined;
  // One for each channel: a character may be split between two writes.
  readonly #decoders: Partial<Record<Channel, TextDecoder>> = {};

  constructor(includeErr: boolean, includeSystem: boolean) {
    this.#includeErr = includeErr;
    this.#includeSystem = includeSystem;
  }

  /** A console that prints here, with its own groups, counters and timers. */
  get console(): Console {
    const { Console } = process.getBuiltinModule("node:console");
    const sink = { write: (text: string) => this.append(text) };
    return this.#console ??= new Console({
      stdout: sink as unknown as NodeJS.WritableStream,
      ignoreErrors: false,
      colorMode: false,
    });
  }

  run<T>(code: () => T): T {
    return current.run(this, code);
  }

  takes(channel: Channel, isDirect: boolean): boolean {
    return this.#isOpen && (channel === "stdout" || this.#includeErr) &&
      (!isDirect || this.#includeSystem);
  }

  append(text: string): void {
    this.#text += text;
  }

  appendBytes(channel: Channel, bytes: Uint8Array): void {
    const decoder = this.#decoders[channel] ??= new TextDecoder("utf-8", {
      ignoreBOM: true,
    });
    this.append(decoder.decode(bytes, { stream: true }));
  }

  /** Gives the text and lets go of it: work that lives on keeps this object. */
  close(): string {
    for (const decoder of Object.values(this.#decoders)) {
      this.append(decoder.decode());
    }
    const text = this.#text;
    this.#text = "";
    this.#isOpen = false;
    return stripAnsiCode(text);
  }
}

/** The nearest capture around the caller that takes such a write. */
export function captureFor(
  channel: Channel,
  isDirect = false,
): Capture | undefined {
  let capture = current.getStore();
  while (capture && !capture.takes(channel, isDirect)) capture = capture.outer;
  return capture;
}
