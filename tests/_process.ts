// Runs a program that uses the library in a child process of the same runtime.
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";

export const isDeno = "Deno" in globalThis;

/**
 * Starts `source`, a JavaScript module. `gc()` works in it. `permissions` are
 * Deno's flags, and `heapMb` caps the heap. It is killed after `seconds`.
 *
 * Its coverage is not counted: that can make it eight times as slow, and so
 * use up its time.
 */
export function startProgram(
  source,
  { permissions = ["-A"], heapMb = 0, seconds = 60, args = [] } = {},
) {
  // Inside the checkout, where `@tinyts/utils` resolves.
  mkdirSync("tmp", { recursive: true });
  const folder = mkdtempSync(resolve("tmp", "program-"));
  const file = join(folder, "main.js");
  writeFileSync(file, source);
  const v8 = ["--expose-gc"];
  if (heapMb > 0) v8.push(`--max-old-space-size=${heapMb}`);
  const flags = isDeno
    ? ["run", "-q", "--no-prompt", `--v8-flags=${v8}`, ...permissions]
    : v8;
  const env = { ...process.env, NO_COLOR: "1" };
  delete env.NODE_TEST_CONTEXT;
  delete env.DENO_COVERAGE_DIR;
  const child = spawn(process.execPath, [...flags, file, ...args], {
    env,
    timeout: seconds * 1000,
    killSignal: "SIGKILL",
  });
  let stdout = "";
  let stderr = "";
  child.stdout.setEncoding("utf8").on("data", (text) => stdout += text);
  child.stderr.setEncoding("utf8").on("data", (text) => stderr += text);
  const ended = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (code) => {
      rmSync(folder, { recursive: true });
      resolve({ code, stdout, stderr });
    });
  });
  return { child, ended };
}

/** Gives `{ code, stdout, stderr }`. The code is `null` if it had to be killed. */
export function runProgram(source, { stdin = "", ...options } = {}) {
  const { child, ended } = startProgram(source, options);
  child.stdin.on("error", () => {}).end(stdin);
  return ended;
}

/** Gives the trimmed stdout of a program that must succeed with no stderr. */
export async function outputOf(source, options = {}) {
  const { code, stdout, stderr } = await runProgram(source, options);
  if (code !== 0 || stderr !== "") {
    const end = code === null ? "was killed" : `ended with ${code}`;
    throw new Error(`Program ${end}:\n${stdout}\n${stderr}`);
  }
  return stdout.trim();
}
