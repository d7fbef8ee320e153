// Publishes the checkout to a server on loopback, and imports it with `jsr:`.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { startJsrServer } from "./jsr_server.js";
import { checkout, config, newConsumer, newFolder, run } from "./support.js";

export function testJsr() {
  describe("jsr:", { concurrency: 1 }, () => {
    const consumer = newConsumer();
    const cache = newFolder("deno");
    let server;

    function deno(...args) {
      const env = { JSR_URL: server.url, DENO_DIR: cache };
      return run(consumer, ["deno", ...args], { ...env, DENO_NO_PROMPT: "1" });
    }

    before(async () => {
      server = await startJsrServer();
      const flags = ["--token=none", "--no-provenance", "--allow-dirty"];
      await run(checkout, ["deno", "publish", "--no-check", ...flags], {
        JSR_URL: server.url,
      });
      fs.rmSync(join(consumer, "package.json"));
      fs.writeFileSync(join(consumer, "deno.json"), "{}");
      await deno("add", `jsr:${config.name}`);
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
  });
}
