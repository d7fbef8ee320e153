import * as fs from "node:fs";
import { relative } from "node:path";
import { pathToFileURL } from "node:url";
import { assert, assertEquals, assertRejects } from "@std/assert";
import { currentThread, InterruptedError, newThread } from "@tinyts/utils";
import { write, writeAll } from "@tinyts/utils/io";
import { gate } from "../_support.ts";
import { scratch } from "./_support.ts";

const BIG = "a".repeat(5e6);

Deno.test("the last write wins, however the path is spelt", async () => {
  using folder = scratch();
  const path = folder.path("file");
  fs.symlinkSync("file", folder.path("link"));
  fs.symlinkSync(".", folder.path("here"));
  const links = [folder.path("link"), folder.path("here/file")];
  for (
    const same of [path, pathToFileURL(path), relative(".", path), ...links]
  ) {
    await Promise.all([write(path, BIG), write(same, "b")]);
    assert(folder.text("file") === "b", `${same}`);
    fs.rmSync(path);
  }
});

Deno.test("appends and writes take effect in the order of the calls", async () => {
  using folder = scratch();
  const path = folder.path("file");
  const entries = [BIG, ...Array.from({ length: 300 }, (_, i) => `${i},`)];
  await Promise.all([
    write(path, BIG, { append: true }),
    write(path, "head,"),
    ...entries.map((entry) => write(path, entry, { append: true })),
  ]);
  assert(folder.text("file") === "head," + entries.join(""));
  assertEquals([folder.names(), folder.openFiles()], [["file"], 0]);
});

Deno.test("a write that fails or is interrupted leaves the others in order", async () => {
  using folder = scratch();
  const path = folder.path("file");
  const first = write(path, BIG);
  const bad = assertRejects(() => write(path, "\ud83d"), Error, "surrogate");
  const thread = newThread(() => {
    const queued = write(path, "lost");
    currentThread().interrupt();
    return queued;
  });
  await assertRejects(() => thread.join(), InterruptedError);
  await Promise.all([first, bad, write(path, "b", { append: true })]);
  assert(folder.text("file") === BIG + "b");
  assertEquals(folder.names(), ["file"]);
});

Deno.test("writeAll takes its place when its source ends", async () => {
  for (const append of [false, true]) {
    using folder = scratch();
    const path = folder.path("file");
    const big = gate();
    const values = async function* () {
      yield "all";
      await write(path, "early");
      big.open(write(path, BIG));
    };
    await Promise.all([writeAll(path, values(), { append }), big.promise]);
    assert(folder.text("file") === (append ? BIG : "") + "all\n");
  }
});
