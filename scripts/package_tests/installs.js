// The two ways to install from npm's client, and the runtimes that use them.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import {
  checkout,
  config,
  newConsumer,
  newFolder,
  run,
  tool,
} from "./support.js";

async function install(source) {
  const consumer = newConsumer();
  const flags = ["--prefer-offline", "--no-audit", "--no-fund"];
  // `--install-links` packs a folder instead of linking it.
  const sources = [source, "--install-links", "./words"];
  await run(consumer, ["npm", "install", ...flags, ...sources]);
  return consumer;
}

/** Packs what is built in `folder`, and installs it in a new consumer. */
export async function installTarball(folder) {
  const destination = newFolder("tarball");
  const flags = ["--ignore-scripts", `--pack-destination=${destination}`];
  await run(folder, ["npm", "pack", ...flags]);
  const tarball = join(destination, fs.readdirSync(destination)[0]);
  const consumer = await install(tarball);
  const library = join(consumer, "node_modules", config.name);
  return { tarball, consumer, library };
}

/** A repository whose one commit is the checkout as it is, uncommitted work included. */
async function snapshot() {
  const repository = newFolder("repository");
  await run(repository, ["git", "init"]);
  const git = ["git", `--git-dir=${repository}/.git`, "--work-tree=."];
  await run(checkout, [...git, "add", "--all"]);
  const tree = await run(checkout, [...git, "write-tree"]);
  const author = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
  const commit = ["commit-tree", "--no-gpg-sign", "-m", "Snapshot", tree];
  const id = await run(checkout, [...git, ...author, ...commit]);
  await run(checkout, [...git, "update-ref", "HEAD", id]);
  return repository;
}

export async function assertStopsLoop(consumer, runtime) {
  for (const program of ["timeout.js", "timeout.cjs"]) {
    assert.equal(await run(consumer, [runtime, program]), "TimeoutError");
  }
}

export function testGitInstall() {
  test("git install: stops a loop, by import and by require", async () => {
    const consumer = await install(`git+${pathToFileURL(await snapshot())}`);
    await assertStopsLoop(consumer, "node");
  });
}

export function testRuntimes({ consumer }) {
  test("deno: stops a loop, from node_modules", async () => {
    const command = ["deno", "run", "--no-prompt", "timeout.js"];
    assert.equal(await run(consumer, command), "TimeoutError");
  });

  const tsx = {
    "tsx": [tool("tsx/dist/cli.mjs")],
    "--import tsx": ["--import", tool("tsx/dist/loader.mjs")],
  };
  for (const runtime of ["node", "node26"]) {
    for (const [way, flags] of Object.entries(tsx)) {
      test(`${runtime}: workers load TypeScript under ${way}`, async () => {
        const command = [runtime, ...flags, "workers_tsx.ts"];
        assert.equal(await run(consumer, command), "ok");
      });
    }
  }

  for (const runtime of ["node", "node26", "bun"]) {
    test(`${runtime}: stops a loop, by import and by require`, () =>
      assertStopsLoop(consumer, runtime));

    for (const [program, claim] of PROGRAMS) {
      test(`${runtime}: ${claim}`, async () => {
        assert.equal(await run(consumer, [runtime, program]), "ok");
      });
    }
  }
}

export const PROGRAMS = [
  ["smoke.js", "every path imports; threads, pools and synchronizers work"],
  ["one_instance.js", "all entry points share one instance"],
  ["globals.js", "no global is patched"],
  ["workers.js", "a worker's loop is stopped, and the worker keeps its state"],
  ["worker_processes.js", "a child process is interrupted, and killed"],
  ["resources.js", "an installed package finds its resources"],
];
