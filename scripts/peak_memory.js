// What the scripts that measure a reader's memory share. Linux only.
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { writeAll } from "@tinyts/utils/io";

/** Writes `lines` to a temporary file, and runs `script` with its path. */
export async function runOnFileOf(lines, script) {
  const folder = fs.mkdtempSync(join(tmpdir(), "streaming-"));
  try {
    const path = join(folder, "input");
    await writeAll(path, lines);
    // In a process of its own, so that the peak is that of reading alone.
    const flags = "Deno" in globalThis ? ["run", "-A"] : [];
    const args = [...flags, script, path];
    execFileSync(process.execPath, args, { stdio: "inherit" });
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

// From Linux itself. `maxRSS` would count the parent's peak too.
export function peakMb() {
  const status = fs.readFileSync("/proc/self/status", "utf8");
  return Math.round(status.match(/VmHWM:\s*(\d+) kB/)[1] * 1024 / 1e6);
}
