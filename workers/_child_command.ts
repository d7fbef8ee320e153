// How to start a child process that can load what this process can.
import type { ChildProcess } from "node:child_process";
import { ignore } from "../_core/promise.ts";
import { deno } from "../_core/runtime.ts";
import { isBun } from "./_runtimes.ts";
import type { WorkerSpec } from "./_worker_protocol.ts";

interface DenoProcess {
  readonly mainModule: string;
  readonly permissions: {
    querySync(what: { name: string }): { state: string; partial?: boolean };
  };
}

const PERMISSIONS = "read write net env run sys ffi import";
// These would have the child run the parent's program, or take its port. What
// an env file held is in the environment, and its path may no longer lead to it.
const PARENT_ONLY =
  /^(-[epic]+$|--(eval|print|input-type|interactive|check|inspect|debug|watch|test|hot|env-file)\b)/;

/** Starts a child that calls `main(workerProgram, cwd, parentPid)` of `program`. */
export function spawnChild(
  program: string,
  workerProgram: string,
  spec: WorkerSpec,
): ChildProcess {
  const [url, ...args] = [program, workerProgram, process.cwd(), process.pid]
    .map((each) => JSON.stringify(each));
  // A failure to load goes to the parent, as the one message that is no array.
  const entry = `import(${url}).then((child) => child.main(${args}), ` +
    "(error) => process.send(error.message, () => process.exit(1)))";
  const runtime = deno() as DenoProcess | undefined;
  const child = process.getBuiltinModule("node:child_process").spawn(
    process.execPath,
    runtime ? denoArguments(runtime) : nodeArguments(spec, entry),
    {
      cwd: runtime && configFolder(runtime),
      env: { ...process.env, ...spec.env },
      stdio: [runtime ? "pipe" : "ignore", "inherit", "inherit", "ipc"],
      serialization: "advanced",
      // It leads a process group, which a terminal's Ctrl-C does not reach.
      detached: true,
      windowsHide: true,
    },
  );
  // Given a `data:` URL to run, Deno would look for no `deno.json`.
  child.stdin?.on("error", ignore).end(entry);
  return child;
}

// Deno does not list what it grants in part, so the child gets none of that.
function denoArguments({ permissions }: DenoProcess): string[] {
  const granted = PERMISSIONS.split(" ").filter((name) => {
    const { state, partial } = permissions.querySync({ name });
    return state === "granted" && !partial;
  });
  const flags = granted.map((name) => `--allow-${name}`);
  return ["run", "--quiet", "--no-prompt", ...flags, "-"];
}

// Deno looked for `deno.json` from the main module up. The child has no file to
// start from, and looks from the folder in which it starts.
function configFolder({ mainModule }: DenoProcess): string | undefined {
  if (!mainModule.startsWith("file:")) return undefined;
  const { fileURLToPath } = process.getBuiltinModule("node:url");
  return fileURLToPath(new URL(".", mainModule));
}

function nodeArguments({ maxMemory }: WorkerSpec, entry: string): string[] {
  let isKept = true;
  // A word that is no flag is the value of the flag before it.
  const flags = process.execArgv.filter((word) =>
    word.startsWith("-") ? isKept = !PARENT_ONLY.test(word) : isKept
  );
  // One of the parent's would override the limit of the thread.
  if (maxMemory && !isBun()) flags.push(`--max-old-space-size=${maxMemory}`);
  return [...flags, "--eval", entry];
}

/** Kills the process `pid`, and all that it has started and not set apart. */
export function killGroup(pid: number): void {
  process.kill(process.platform === "win32" ? pid : -pid, "SIGKILL");
}
