// Compares collections with Vitest's matchers. tests/ has Node's and std's.
import { join } from "node:path";
import { test } from "node:test";
import { run, tool } from "./support.js";

export function testDeepEquality({ consumer }) {
  test("deep equality of Vitest", () =>
    run(join(consumer, "deep_equality"), [
      tool(".bin/vitest"),
      "run",
      "--globals",
      "collections.spec.js",
    ]));
}
