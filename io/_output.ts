import type { Writable } from "node:stream";
import { badArgument } from "../_core/check.ts";
import { giveUpAtInterrupt } from "../_core/give_up.ts";
import { failure } from "./_errors.ts";
import { type FileMode, fileSink } from "./_file_sink.ts";
import { quoted, standardOutputName, streamName, toPath } from "./_location.ts";
import { nodeSink, type Sink, webSink } from "./_sink.ts";
import { Utf8Encoder } from "./_utf8_encoder.ts";
import { releasingAtInterrupt, waitFor } from "./_waiting.ts";

/** Sends a piece of text, and ends when the output has room for more. */
export type Send = (text: string) => Promise<void>;

/**
 * Writes to `output` what `produce` sends. `check` checks the other arguments.
 * However this ends, the output is completed or given up.
 */
export async function writeTo(
  output: unknown,
  { check, produce, ...mode }: FileMode & {
    check: () => void;
    produce: (send: Send) => Promise<void>;
  },
): Promise<void> {
  let [name, sink] = toSink(output);
  const named = (error: unknown): never => {
    throw failure("write", name, error);
  };
  try {
    check();
    await releasingAtInterrupt((error) => sink?.abort(error), async () => {
      const encoder = new Utf8Encoder(
        "write",
        mode.isWhole ? "text" : "values",
      );
      await waitFor(() => {
        sink ??= fileSink(toPath("write", "output", output), mode);
        return sink.open?.();
      }).catch(named);
      await produce(async (text) => {
        const bytes = encoder.encode(text);
        if (bytes.length > 0) {
          await waitFor(() => sink!.write(bytes)).catch(named);
        }
      });
      encoder.end();
      // Without a turn of the event loop at the end: an interrupt in that turn
      // would be reported for a file that has been written.
      await giveUpAtInterrupt(() => sink!.finish()).catch(named);
    });
  } catch (error) {
    await sink?.abort(error);
    throw error;
  }
}

/** Takes charge of a stream at once. A path has no sink until it is opened. */
function toSink(output: unknown): [name: string, sink?: Sink] {
  if (typeof output === "string" || output instanceof URL) {
    const path = toPath("write", "output", output);
    // Opened anew, these would not keep their place in a redirected file.
    if (path === "/dev/stdout") return toSink(process.stdout);
    return path === "/dev/stderr" ? toSink(process.stderr) : [quoted(path)];
  }
  const stream = output as Writable;
  const name = (): string => standardOutputName(stream) ?? streamName(stream);
  if (output instanceof WritableStream) {
    if (!output.locked) return [name(), webSink(output)];
    const rule = "not be locked by another writer";
    throw badArgument("write", "output", rule, output);
  }
  if (typeof stream?.write === "function" && typeof stream.on === "function") {
    return [name(), nodeSink(stream)];
  }
  const rule = "be a path, a file: URL or a writable stream";
  throw badArgument("write", "output", rule, output);
}
