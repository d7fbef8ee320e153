import type { Stats } from "node:fs";
import { currentScope } from "../_core/scope.ts";
import { nodeFs } from "./_location.ts";
import { TemporaryFile } from "./_temporary_file.ts";

/** Writes a new file, and renames it over the old one when it is whole. */
export class ReplaceSink {
  readonly #path: string;
  readonly #old: Stats | undefined;
  readonly #file: TemporaryFile;

  constructor(path: string, old: Stats | undefined) {
    this.#path = path;
    this.#old = old;
    // Private until it has the old file's owner and mode.
    this.#file = new TemporaryFile(path, old ? 0o600 : 0o666);
  }

  write(bytes: Uint8Array): Promise<void> {
    return this.#file.write(bytes);
  }

  async finish(): Promise<void> {
    if (this.#old) inherit(this.#file.fd, this.#old);
    await this.#file.sync();
    await this.#file.close();
    // In one step, so that no interrupt comes between the two.
    currentScope().check();
    nodeFs().renameSync(this.#file.path, this.#path);
  }

  abort(): Promise<void> {
    return this.#file.remove();
  }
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
