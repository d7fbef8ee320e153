// Publishes the checkout to a server on loopback, and imports it with `jsr:`.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { startJsrServer } from "./jsr_server.js";
import { checkout, config, newConsumer, newFolder, run } from "./support.js";

// Types are checked elsewhere, and the server on loopback takes any token.
const PUBLISH = [
  "publish",
  "--no-check",
  "--allow-slow-types",
  "--allow-dirty",
  "--no-provenance",
  "--token=none",
];

export function testJsr() {
  describe("jsr:", { concurrency: 1 }, () => {
    const consumer = newConsumer();
    const cache = newFolder("deno");
    let server;

    function denoIn(folder, DENO_DIR) {
      const env = { JSR_URL: server.url, DENO_DIR, DENO_NO_PROMPT: "1" };
      return (...args) => run(folder, ["deno", ...args], env);
    }
    const deno = (...args) => denoIn(consumer, cache)(...args);

    before(async () => {
      server = await startJsrServer();
      for (const file of ["package.json", "words/package.json"]) {
        fs.rmSync(join(consumer, file));
      }
      await run(checkout, ["deno", ...PUBLISH], { JSR_URL: server.url });
      const denoInWords = denoIn(join(consumer, "words"), cache);
      await denoInWords("add", `jsr:${config.name}`);
      await denoInWords(...PUBLISH);
      fs.writeFileSync(join(consumer, "deno.json"), "{}");
      await deno("add", `jsr:${config.name}`, "jsr:@example/words");
    });
    after(() => server?.close());

    test("stops a loop, with no permission", async () => {
      assert.equal(await deno("run", "timeout.js"), "TimeoutError");
    });

    for (const program of ["smoke.js", "globals.js"]) {
      test(`${program} passes with no permission`, async () => {
        assert.equal(await deno("run", program), "ok");
      });
    }

    const workers = ["--allow-read=worker_tasks.js", "workers.js"];

    test("a worker needs only read access to its module", async () => {
      assert.equal(await deno("run", ...workers), "ok");
    });

    test("a child process needs run, env and read access", async () => {
      const flags = ["--allow-run", "--allow-env", "--allow-read"];
      assert.equal(await deno("run", ...flags, "worker_processes.js"), "ok");
    });

    test("caching a program also caches the worker's own file", async () => {
      const freshDeno = denoIn(consumer, newFolder("deno"));
      await freshDeno("cache", "workers.js");
      assert.equal(await freshDeno("run", "--cached-only", ...workers), "ok");
    });

    test("a package finds its resources, given net access to JSR", async () => {
      const permission = `--allow-net=${new URL(server.url).host}`;
      assert.equal(await deno("run", permission, "resources.js"), "ok");
    });
  });
}
