// How much of the package an import loads.
import assert from "node:assert/strict";
import { test } from "node:test";
import { run } from "./support.js";

export function testLoading({ consumer }) {
  async function loadedBy(path) {
    return (await run(consumer, ["node26", "loaded.js", path])).split(" ");
  }

  test("the root loads at most 20 files, and no XML", async () => {
    const files = await loadedBy("mod.js");
    assert.ok(
      files.includes("_core/chunk.js") && files.length <= 20,
      `${files}`,
    );
    assert.deepEqual(files.filter((file) => file.startsWith("xml/")), []);
  });

  test("a worker loads the core, and no pool or other area", async () => {
    const files = await loadedBy("workers/_worker_main.js");
    const needed = /^(_core\/|_std\/|workers\/(?!chunk))/;
    assert.ok(files.includes("_core/chunk.js"));
    assert.deepEqual(files.filter((file) => !needed.test(file)), []);
  });
}
