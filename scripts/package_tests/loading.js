// How much of the package an import loads.
import assert from "node:assert/strict";
import { test } from "node:test";
import { run } from "./support.js";

export function testLoading({ consumer }) {
  async function loadedBy(path) {
    return (await run(consumer, ["node26", "loaded.js", path])).split(" ");
  }

  test("the root loads three files, and no XML", async () => {
    const files = ["_lib/core.js", "_lib/main.js", "mod.js"];
    assert.deepEqual((await loadedBy("mod.js")).sort(), files);
  });

  for (const path of ["_lib/_worker_main.js", "control/mod.js"]) {
    test(`${path} loads little but the core`, async () => {
      const others = (await loadedBy(path))
        .filter((file) => file !== path && file !== "_lib/worker.js");
      assert.deepEqual(others, ["_lib/core.js"]);
    });
  }
}
