import { spawnSync } from "node:child_process";
import process from "node:process";
import { assertEquals } from "@std/assert";
import { isDeno } from "../_process.ts";

// The compiler is Deno's.
if (isDeno) {
  Deno.test("results are inferred, and the runtimes' streams are accepted", () => {
    const args = ["check", "--quiet", "tests/io/_inferred_types.ts"];
    const { status, stderr } = spawnSync(process.execPath, args);
    assertEquals([status, String(stderr)], [0, ""]);
  });
}
