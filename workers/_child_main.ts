// The program of a child process. Its main thread is a relay between the pool
// and a worker thread. It runs none of the user's code, so it can always pass on
// an interrupt, and notice that the parent has died.
import { ignore } from "../_core/promise.ts";
import { killGroup } from "./_child_command.ts";
import type { HostEvents } from "./_host.ts";
import type { Message } from "./_mailbox.ts";
import { cloneError, pack, type Packed, unpack } from "./_pack_error.ts";
import { deserialize, serialize } from "./_parcel.ts";
import { isBun } from "./_runtimes.ts";
import { ThreadHost } from "./_thread_host.ts";
import type {
  FromChild,
  ToChild,
  ToPool,
  WorkerSpec,
} from "./_worker_protocol.ts";

export function main(
  workerProgram: string,
  cwd: string,
  parentPid: number,
): void {
  const relay = new Relay(workerProgram);
  process.on("disconnect", die);
  // Deno tells of no disconnection if the parent left mail unread.
  setInterval(() => process.ppid === parentPid || die(), 250);
  if (cwd !== process.cwd()) process.chdir(cwd);
  process.on("message", ([kind, bytes]: [keyof ToChild, Uint8Array]) => {
    try {
      relay.onMail({ kind, body: deserialize(bytes) } as Message<ToChild>);
    } catch (cause) {
      if (kind !== "args") throw cause;
      const body = pack(cloneError("worker", cause));
      relay.onMail({ kind: "no args", body });
    }
  });
}

// Not `process.exit`, which waits for a thread that is in native code.
function die(): void {
  killGroup(process.pid);
}

function tell<Kind extends keyof FromChild>(
  kind: Kind,
  body: FromChild[Kind],
  then: () => void = ignore,
): void {
  const mail = [kind, serialize(body)];
  if (process.connected) process.send!(mail, undefined, {}, then);
}

// Some values can leave a thread, and not a process.
function packForParent(thrown: unknown): Packed {
  return pack(thrown, (part) => deserialize(serialize(part)));
}

class Relay implements HostEvents {
  readonly #workerProgram: string;
  #thread!: ThreadHost;

  constructor(workerProgram: string) {
    this.#workerProgram = workerProgram;
  }

  onMail(message: Message<ToChild>): void {
    switch (message.kind) {
      case "start":
        return this.#start(message.body);
      case "ping":
        return this.#thread.catchUp(() => {
          const { user, system } = process.cpuUsage();
          tell("pong", (user + system) / 1000);
        });
      case "kill":
        return this.#thread.catchUp(() => this.onExit(1, undefined));
      default:
        return this.#thread.send(message.kind, message.body);
    }
  }

  onMessage({ kind, body }: Message<ToPool>): void {
    try {
      const isError = kind === "error" || kind === "broken";
      tell(kind, isError ? packForParent(unpack(body)) : body);
    } catch (error) {
      this.onUnreadable(kind, error);
    }
  }

  onUnreadable(kind: keyof ToPool, error: unknown): void {
    tell("unreadable", { kind, error: pack(error) });
  }

  onDeath(): void {}

  onExit(code: number | string, failure: { error: unknown } | undefined): void {
    tell("exit", failure ? packForParent(failure.error) : Number(code), die);
  }

  #start(spec: WorkerSpec): void {
    this.#thread = new ThreadHost(this.#workerProgram, spec, this);
    if (spec.maxMemory === undefined || !isBun()) return;
    // Bun has no limit for a heap, so the growth of the process stands for it.
    const limit = process.memoryUsage.rss() + spec.maxMemory * 2 ** 20;
    setInterval(() => {
      if (process.memoryUsage.rss() <= limit) return;
      this.onExit(1, { error: new Error("out of memory") });
    }, 20);
  }
}
