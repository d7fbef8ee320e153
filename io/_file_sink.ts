import type { Stats } from "node:fs";
import { delay } from "@std/async/delay";
import { Deferred } from "../_core/promise.ts";
import { currentScope } from "../_core/scope.ts";
import { DeviceSink } from "./_device_sink.ts";
import { codeOf } from "./_errors.ts";
import { nodeFs, nodePath } from "./_location.ts";
import type { Sink } from "./_sink.ts";
import { BLOCK, TemporaryFile } from "./_temporary_file.ts";
import { waitFor } from "./_waiting.ts";
import { breathe } from "./breathe.ts";

/** How to write a path. `isWhole`: the text is all there at the call. */
export type FileMode = { append: boolean; isWhole: boolean };

// A file may be writable though its folder is not, or though it is a mount point.
const READ_ONLY_FOLDER = /^(EACCES|EPERM|EROFS)$/;
const IMMOVABLE = /^(EACCES|EPERM|EBUSY|EXDEV)$/;

// For each file that is being written: ends when all in its queue are done.
const queues = /* @__PURE__ */ new Map<string, Promise<unknown>>();

/**
 * Writes to a path, in the way that suits what is there. It looks at that
 * synchronously, so that writes join a file's queue in the order of the calls.
 */
export function fileSink(path: string, mode: FileMode): Sink {
  const stats = statOf(path);
  const target = stats && !stats.isFile() ? undefined : follow(path);
  return target === undefined
    ? new DeviceSink(path, stats, mode.append)
    : new FileSink(target, mode);
}

/**
 * Gathers the text, and changes the file when that is whole. An append is made in
 * place, so its cost does not grow with the file, and other appenders lose nothing.
 */
class FileSink implements Sink {
  readonly #path: string;
  readonly #mode: FileMode;
  readonly #done = new Deferred<void>();
  // The text is `#staged`, then `#held`. A short append needs no temporary file.
  #staged: TemporaryFile | undefined = undefined;
  #held: Uint8Array[] = [];
  #heldBytes = 0;
  #isBeside = true;
  // Set while text is being appended.
  #undo: (() => void) | undefined = undefined;

  constructor(path: string, mode: FileMode) {
    this.#path = path;
    this.#mode = mode;
  }

  async open(): Promise<void> {
    if (this.#mode.isWhole) await this.#takeTurn();
    currentScope().check();
    const old = statOf(this.#path);
    // A rename asks only for the right to write the folder.
    const { O_WRONLY, O_APPEND } = nodeFs().constants;
    const { append } = this.#mode;
    if (old) withFile(this.#path, O_WRONLY | (append ? O_APPEND : 0), () => {});
    if (!append) this.#staged = this.#stage(old);
    else if (old?.size) checkTakesUtf8(this.#path);
  }

  async write(bytes: Uint8Array): Promise<void> {
    if (!this.#mode.append) return this.#staged!.write(bytes);
    if (this.#heldBytes >= BLOCK) {
      this.#staged ??= this.#stage(statOf(this.#path));
      await this.#staged.write(this.#takeHeld());
    }
    this.#held.push(bytes);
    this.#heldBytes += bytes.length;
  }

  async finish(): Promise<void> {
    if (!this.#mode.isWhole) await this.#takeTurn();
    currentScope().check();
    await (this.#mode.append ? this.#append() : this.#replace(this.#staged!));
    // Nothing is left to undo.
    this.abort();
  }

  abort(): Promise<void> | undefined {
    try {
      this.#undo?.();
    } catch {
      // The old content is whole all the same, and the first failure is reported.
    }
    this.#undo = undefined;
    this.#done.resolve();
    return this.#staged?.remove();
  }

  async #takeTurn(): Promise<void> {
    const key = identityOf(this.#path);
    const before = queues.get(key);
    const last = Promise.resolve(before).then(() => this.#done.promise);
    queues.set(key, last);
    last.then(() => queues.get(key) === last && queues.delete(key));
    if (before) await waitFor(() => before);
  }

  #stage(old: Stats | undefined): TemporaryFile {
    const folder = nodePath().dirname(this.#path);
    try {
      // Private until it has the old file's owner and mode.
      return new TemporaryFile(folder, old ? 0o600 : 0o666);
    } catch (error) {
      if (!old || !READ_ONLY_FOLDER.test(codeOf(error)!)) throw error;
      this.#isBeside = false;
      const { tmpdir } = process.getBuiltinModule("node:os");
      return new TemporaryFile(tmpdir(), 0o600);
    }
  }

  #takeHeld(): Uint8Array {
    const { Buffer } = process.getBuiltinModule("node:buffer");
    this.#heldBytes = 0;
    return Buffer.concat(this.#held.splice(0));
  }

  async #replace(staged: TemporaryFile): Promise<void> {
    if (!this.#isBeside) return copyIn(staged, this.#path);
    const old = statOf(this.#path);
    if (old) inherit(staged.fd, old);
    await staged.sync();
    await staged.close();
    for (let ms = 1;; ms *= 2) {
      // In one step, so that no interrupt comes between the two.
      currentScope().check();
      try {
        nodeFs().renameSync(staged.path, this.#path);
        return this.#staged = undefined;
      } catch (error) {
        if (!IMMOVABLE.test(codeOf(error)!)) throw error;
        if (process.platform !== "win32") return copyIn(staged, this.#path);
        // There it means that the file is open, often only in a virus scanner.
        if (ms > 512) throw error;
      }
      await waitFor(() => delay(ms));
    }
  }

  // Each block is added synchronously, so `abort` never meets a pending write.
  async #append(): Promise<void> {
    const { fstatSync, truncateSync, unlinkSync, writeFileSync } = nodeFs();
    const path = this.#path;
    const isNew = statOf(path) === undefined;
    const fd = nodeFs().openSync(path, "a");
    let added = 0;
    try {
      const { ino, size } = fstatSync(fd);
      // By path: Windows cannot truncate through a descriptor that appends.
      this.#undo = () => {
        // If someone else has written meanwhile, their text must stay.
        const now = statOf(path);
        if (now?.ino !== ino || now.size > size + added) return;
        if (isNew && size === 0) unlinkSync(path);
        else if (now.size > size) truncateSync(path, size);
      };
      const add = (bytes: Uint8Array): void => {
        added += bytes.length;
        writeFileSync(fd, bytes);
      };
      for (const block of this.#staged?.blocks() ?? []) {
        add(block);
        await breathe();
      }
      add(this.#takeHeld());
      this.#undo = undefined;
    } finally {
      nodeFs().closeSync(fd);
    }
  }
}

function statOf(path: string, ofLink = false): Stats | undefined {
  try {
    return ofLink ? nodeFs().lstatSync(path) : nodeFs().statSync(path);
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
  }
}

function withFile(
  path: string,
  flags: string | number,
  use: (fd: number) => void,
): void {
  const fd = nodeFs().openSync(path, flags);
  try {
    use(fd);
  } finally {
    nodeFs().closeSync(fd);
  }
}

/**
 * Where the links at `path` lead, whether or not a file is there. Nothing if they
 * lead through an open descriptor, whose holder would not see a replacement.
 */
function follow(path: string): string | undefined {
  const { dirname, isAbsolute, sep } = nodePath();
  // `stat` has refused a loop of links.
  while (!/^\/(dev|proc\/[^/]+)\/fd\/\d+$/.test(path)) {
    if (!statOf(path, true)?.isSymbolicLink()) return path;
    const link = nodeFs().readlinkSync(path);
    // Not `join`: after a linked folder, only the system knows what `..` is.
    path = isAbsolute(link) ? link : dirname(path) + sep + link;
  }
}

/** The same for every spelling of a path. Two files may share one, harmlessly. */
function identityOf(path: string): string {
  const { basename, dirname, resolve } = nodePath();
  let folder = dirname(path);
  try {
    folder = nodeFs().realpathSync.native(folder);
  } catch {
    // On Deno, an append needs no permission for the folder.
  }
  return resolve(folder, basename(path)).normalize().toLowerCase();
}

function inherit(fd: number, old: Stats): void {
  const { fstatSync, fchownSync, fchmodSync } = nodeFs();
  const made = fstatSync(fd);
  if (made.uid !== old.uid || made.gid !== old.gid) {
    for (const uid of [old.uid, made.uid]) {
      try {
        fchownSync(fd, uid, old.gid);
        break;
      } catch {
        // Only root may give a file away, and only a member may pick a group.
      }
    }
  }
  // Some file systems have one mode for all files, and refuse to set it.
  if (made.mode !== old.mode) fchmodSync(fd, old.mode & 0o7777);
}

// Synchronous, so that no interrupt leaves it half done. Not `copyFile`, which
// changes the mode, and removes the file after a failure.
function copyIn(staged: TemporaryFile, path: string): void {
  const { constants, fsyncSync, ftruncateSync } = nodeFs();
  withFile(path, constants.O_WRONLY, (fd) => {
    try {
      let size = 0;
      for (const block of staged.blocks()) {
        nodeFs().writeFileSync(fd, block);
        size += block.length;
      }
      ftruncateSync(fd, size);
      fsyncSync(fd);
    } catch (cause) {
      const fault = "it had to be overwritten in place, and may be spoilt";
      throw new Error(fault, { cause });
    }
  });
}

// UTF-8 at the end of such a file would be misread by everyone.
function checkTakesUtf8(path: string): void {
  const head = new Uint8Array(2);
  try {
    withFile(path, "r", (fd) => nodeFs().readSync(fd, head));
  } catch (error) {
    // A log may be open to appending only.
    if (!/^(EACCES|EPERM)$/.test(codeOf(error)!)) throw error;
  }
  const mark = head[0]! << 8 | head[1]!;
  if (mark !== 0xfffe && mark !== 0xfeff && mark !== 0x1f8b) return;
  const format = mark === 0x1f8b ? "gzip" : "UTF-16";
  throw new Error(`UTF-8 cannot be appended to ${format}`);
}
