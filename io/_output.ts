import type { Writable } from "node:stream";
import { badArgument } from "../_core/check.ts";
import { giveUpAtInterrupt } from "../_core/give_up.ts";
import { failure } from "./_errors.ts";
import { fileSink } from "./_file_sink.ts";
import { toPath } from "./_location.ts";
import type { Sink } from "./_sink.ts";
import { nodeSink, webSink } from "./_stream_sinks.ts";
import { Utf8Encoder } from "./_utf8_encoder.ts";
import { releasingAtInterrupt, waitFor } from "./_waiting.ts";

/** Sends a piece of text, and ends when the output has room for more. */
export type Send = (text: string) => Promise<void>;

/**
 * Writes to `output` what `produce` sends. `check` checks the other arguments.
 * `argument` names the one that the text comes from. However this ends, the output
 * is completed or given up.
 */
export async function writeTo(
  output: unknown,
  { append, argument, check, produce }: {
    append: boolean;
    argument: string;
    check: () => void;
    produce: (send: Send) => Promise<void>;
  },
): Promise<void> {
  const sink = toSink(output, append);
  const step = async (call: () => Promise<void> | undefined): Promise<void> => {
    try {
      await waitFor(call);
    } catch (error) {
      throw failure("write", sink.name, error);
    }
  };
  try {
    check();
    await releasingAtInterrupt((error) => sink.abort(error), async () => {
      const encoder = new Utf8Encoder("write", argument);
      await step(() => sink.open?.());
      await produce(async (text) => {
        const bytes = encoder.encode(text);
        if (bytes.length > 0) await step(() => sink.write(bytes));
      });
      encoder.end();
      await finish(sink);
    });
  } catch (error) {
    await sink.abort(error);
    throw error;
  }
}

// Without a turn of the event loop at the end: an interrupt in that turn would be
// reported for a file that has been written.
async function finish(sink: Sink): Promise<void> {
  try {
    await giveUpAtInterrupt(() => sink.finish());
  } catch (error) {
    throw failure("write", sink.name, error);
  }
}

function toSink(output: unknown, append: boolean): Sink {
  if (typeof output === "string" || output instanceof URL) {
    const path = toPath("write", "output", output);
    // Opened anew, these would not keep their place in a redirected file.
    if (path === "/dev/stdout") return nodeSink(process.stdout);
    if (path === "/dev/stderr") return nodeSink(process.stderr);
    return fileSink(path, append);
  }
  if (output instanceof WritableStream) {
    if (!output.locked) return webSink(output);
    const rule = "not be locked by another writer";
    throw badArgument("write", "output", rule, output);
  }
  const stream = output as Partial<Writable> | undefined;
  if (typeof stream?.write === "function" && typeof stream.on === "function") {
    return nodeSink(stream as Writable);
  }
  const rule = "be a path, a file: URL or a writable stream";
  throw badArgument("write", "output", rule, output);
}
