import type { Stats } from "node:fs";
import { AppendSink } from "./_append_sink.ts";
import { DeviceSink } from "./_device_sink.ts";
import { codeOf } from "./_errors.ts";
import { nodeFs, nodePath, quoted } from "./_location.ts";
import { ReplaceSink } from "./_replace_sink.ts";
import type { Sink } from "./_sink.ts";

/** The way to write one kind of file. */
export type FileWriter = Omit<Sink, "name">;

/** Writes to a path, in the way that suits what is there. */
export function fileSink(path: string, append: boolean): Sink {
  let writer: FileWriter | undefined;
  let isAborted = false;
  return {
    name: quoted(path),
    async open() {
      const stats = await nodeFs().promises.stat(path).catch(unlessMissing);
      const target = stats && !stats.isFile() ? undefined : await follow(path);
      if (isAborted) return;
      if (target === undefined) writer = new DeviceSink(path, stats, append);
      else {
        if (stats) checkWritable(target);
        writer = append
          ? new AppendSink(target, stats)
          : new ReplaceSink(target, stats);
      }
      await writer.open?.();
    },
    write: (bytes) => writer!.write(bytes),
    finish: () => writer!.finish(),
    abort(reason) {
      isAborted = true;
      return writer?.abort(reason);
    },
  };
}

function unlessMissing(error: unknown): Stats | undefined {
  if (codeOf(error) !== "ENOENT") throw error;
  return undefined;
}

// A rename asks only for the right to write the folder.
function checkWritable(path: string): void {
  const { openSync, closeSync, constants } = nodeFs();
  closeSync(openSync(path, constants.O_WRONLY));
}

/**
 * Where the links at `path` lead, whether or not a file is there. Nothing if they
 * lead through an open descriptor, whose holder would not see a replacement.
 */
async function follow(path: string): Promise<string | undefined> {
  const { lstat, readlink } = nodeFs().promises;
  const { dirname, isAbsolute, sep } = nodePath();
  // `stat` has refused a loop of links.
  while (!/^\/(dev|proc\/[^/]+)\/fd\/\d+$/.test(path)) {
    const stats = await lstat(path).catch(unlessMissing);
    if (!stats?.isSymbolicLink()) return path;
    const link = await readlink(path);
    // Not `join`: after a linked folder, only the system knows what `..` is.
    path = isAbsolute(link) ? link : dirname(path) + sep + link;
  }
}
