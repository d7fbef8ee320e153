// Runs consumer/fake_timers/cases.js under each test runner's own fake timers.
import { join } from "node:path";
import { test } from "node:test";
import { run, tool } from "./support.js";

export function testFakeTimers({ consumer }) {
  const folder = join(consumer, "fake_timers");

  test("fake timers of Vitest", () =>
    run(folder, [tool(".bin/vitest"), "run", "--globals", "vitest.spec.js"]));

  test("fake timers of Jest", () => {
    const config = { transform: {}, cacheDirectory: join(folder, "cache") };
    return run(folder, [
      "node",
      "--experimental-vm-modules",
      tool("jest/bin/jest.js"),
      `--config=${JSON.stringify(config)}`,
      "jest.spec.js",
    ]);
  });

  for (const node of ["node", "node26"]) {
    test(`fake timers of node:test, on ${node}`, () =>
      run(folder, [node, "--test", "--test-reporter=spec", "node.spec.js"]));
  }
}
