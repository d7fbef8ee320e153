import type { ChildProcess } from "node:child_process";
import { type Alarm, setAlarm } from "../_core/alarm.ts";
import { ignore } from "../_core/promise.ts";
import { killGroup, spawnChild } from "./_child_command.ts";
import type { Host, HostEvents } from "./_host.ts";
import type { Message } from "./_mailbox.ts";
import { unpack } from "./_pack_error.ts";
import { deserialize, serialize } from "./_parcel.ts";
import { programUrl } from "./_programs.ts";
import type {
  FromChild,
  ToChild,
  ToPool,
  WorkerSpec,
} from "./_worker_protocol.ts";

// Seconds after which a relay that has not answered is taken to be stuck.
const PATIENCE = 1;
// Seconds in which the last mail of a dead child arrives.
const LAST_MAIL = 0.2;

/** A child process, from outside. Its relay, `_child_main.ts`, hosts the worker. */
export class ProcessHost implements Host {
  readonly nextTicket: Int32Array = new Int32Array(1);
  readonly needsWatch = false;
  readonly isWatched = false;
  readonly isReading = false;
  readonly #child: ChildProcess;
  readonly #events: HostEvents;
  readonly #pings: ((busyTime: number) => void)[] = [];
  // How the thread ended, if the relay lived to tell.
  #code: number | undefined;
  #failure: { error: unknown } | undefined;
  #killing: Alarm | undefined;

  constructor(spec: WorkerSpec, events: HostEvents) {
    this.#events = events;
    const child = this.#child = spawnChild(
      programUrl("child"),
      programUrl("worker"),
      spec,
    );
    child.on("message", (mail) => this.#onMail(mail as never));
    const heardAll = new Promise((done) => child.once("disconnect", done));
    child.once("exit", async (code, signal) => {
      events.onDeath();
      this.#kill();
      // Deno tells of no disconnection if the child left mail unread.
      await within(LAST_MAIL, heardAll);
      if (child.connected) child.disconnect();
      this.#onExit(this.#code ?? code ?? signal!);
    });
    child.on("error", (error) => {
      // Otherwise it has started, and its exit will tell.
      if (child.pid !== undefined) return;
      this.#failure = { error };
      events.onDeath();
      this.#onExit(1);
    });
    this.send("start", { ...spec, env: undefined });
  }

  send<Kind extends keyof ToChild>(
    kind: Kind,
    body: ToChild[Kind],
    transfer?: readonly object[],
  ): void {
    const mail = [kind, serialize(body, transfer)];
    if (this.#child.connected) this.#child.send(mail, ignore);
  }

  // A claim in the child's memory would be lost with the child.
  offer(): boolean {
    return false;
  }

  flush(): void {}

  catchUp(then: () => void): void {
    within(PATIENCE, this.busyTime()).then(then);
  }

  holdProcess(shouldHold: boolean): void {
    const method = shouldHold ? "ref" : "unref";
    this.#child[method]();
    this.#child.channel?.[method]?.();
  }

  busyTime(): Promise<number> {
    this.send("ping", undefined);
    return new Promise((resolve) => this.#pings.push(resolve));
  }

  // The relay kills itself, after it has passed on what the worker printed.
  stop(): void {
    this.send("kill", undefined);
    this.#killing = setAlarm(PATIENCE, () => this.#kill(), { isDaemon: true });
  }

  #kill(): void {
    try {
      killGroup(this.#child.pid!);
    } catch {
      // Nobody is left in the group, or Deno lets us kill only the child itself.
      this.#child.kill("SIGKILL");
    }
  }

  #onMail(mail: string | [keyof FromChild, Uint8Array]): void {
    if (typeof mail === "string") {
      this.#failure = { error: new Error(mail) };
      return;
    }
    const [kind, bytes] = mail;
    let message: Message<FromChild>;
    try {
      message = { kind, body: deserialize(bytes) } as Message<FromChild>;
    } catch (error) {
      return this.#events.onUnreadable(kind as keyof ToPool, error);
    }
    if (message.kind === "pong") this.#pings.shift()?.(message.body);
    else if (message.kind === "unreadable") {
      this.#events.onUnreadable(message.body.kind, unpack(message.body.error));
    } else if (message.kind !== "exit") this.#events.onMessage(message);
    else if (typeof message.body === "number") this.#code = message.body;
    else this.#failure = { error: unpack(message.body) };
  }

  #onExit(code: number | string): void {
    this.#killing?.cancel();
    for (const answer of this.#pings.splice(0)) answer(0);
    this.#events.onExit(code, this.#failure);
  }
}

/** Resolves when `promise` does, or after `seconds`. */
function within(seconds: number, promise: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const alarm = setAlarm(seconds, () => resolve(), { isDaemon: false });
    promise.then(() => resolve(alarm.cancel()));
  });
}
