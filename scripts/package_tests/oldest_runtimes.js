// The installed package on the oldest runtimes that it claims to work on.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertStopsLoop, PROGRAMS } from "./installs.js";
import { checkout, run } from "./support.js";

const OLDEST_DENO_WITH_WORKERS = "2.7.6";

/** Installs a runtime from npm, beside those of scripts/runtimes.sh. */
async function install(name, version) {
  const folder = join(checkout, "tmp/runtimes", `${name}-${version}`);
  fs.mkdirSync(folder, { recursive: true });
  const manifest = {
    dependencies: { [name]: version },
    allowScripts: { [name]: true },
  };
  fs.writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
  const flags = ["--prefer-offline", "--no-audit", "--no-fund"];
  await run(folder, ["npm", "install", ...flags]);
  const command = join(folder, "node_modules/.bin", name);
  const printed = await run(folder, [command, "--version"]);
  assert.equal(printed.match(/[\d.]+/)[0], version);
  return command;
}

export function testOldestRuntimes({ consumer, library }) {
  const { engines } = JSON.parse(
    fs.readFileSync(join(library, "package.json")),
  );
  const versionsOf = (name) => engines[name].match(/\d+\.\d+\.\d+/g);

  async function assertPasses(...command) {
    assert.equal(await run(consumer, command), "ok", command.at(-1));
  }

  for (const version of versionsOf("node")) {
    test(`Node ${version} runs every program`, async () => {
      const node = await install("node", version);
      await assertStopsLoop(consumer, node);
      for (const [program] of PROGRAMS) await assertPasses(node, program);
    });
  }

  const [oldestDeno] = versionsOf("deno");
  test(`Deno ${oldestDeno} has time limits, pools and daemons`, async () => {
    const deno = await install("deno", oldestDeno);
    const stopped = await run(consumer, [deno, "run", "timeout.js"]);
    assert.equal(stopped, "TimeoutError");
    await assertPasses(deno, "run", "smoke.js");

    // From the source, as on JSR: only an npm package gets Node's timers there.
    const daemon = `
      import { newThread, sleep } from "./mod.ts";
      newThread(() => sleep(20).then(console.log), { daemon: true });
      await sleep(0.01);
      console.log("ended");`;
    const flags = ["--no-lock", "--node-modules-dir=manual"];
    assert.equal(
      await run(checkout, [deno, "eval", ...flags, daemon]),
      "ended",
    );
  });

  test(`Deno ${OLDEST_DENO_WITH_WORKERS} has workers`, async () => {
    const deno = await install("deno", OLDEST_DENO_WITH_WORKERS);
    await assertPasses(deno, "run", "--allow-read", "workers.js");
  });
}
