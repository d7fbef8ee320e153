// What other systems refuse, played by a mock of `node:fs`.
import * as fs from "node:fs";
import process from "node:process";
import { assert, assertEquals, assertRejects } from "@std/assert";
import { write, writeAll } from "@tinyts/utils/io";
import { isDeno, outputOf } from "../_process.ts";
import { interruptWhen, scratch } from "./_support.ts";

/** Until disposed, the library sees `platform`, `calls` and `tmpdir`. */
function mockSystem(platform, calls, tmpdir = undefined) {
  const { getBuiltinModule } = process;
  const real = Object.getOwnPropertyDescriptor(process, "platform");
  const mocks = { "node:fs": { ...fs, ...calls } };
  if (tmpdir) mocks["node:os"] = { tmpdir: () => tmpdir };
  process.getBuiltinModule = (name) => mocks[name] ?? getBuiltinModule(name);
  Object.defineProperty(process, "platform", { get: () => platform });
  return {
    [Symbol.dispose]() {
      process.getBuiltinModule = getBuiltinModule;
      Object.defineProperty(process, "platform", real);
    },
  };
}

function fail(code) {
  throw Object.assign(new Error(code), { code });
}

function fillDisk(fd, bytes) {
  fs.writeSync(fd, bytes.subarray(0, 2));
  fail("ENOSPC");
}

Deno.test("Windows: a failed append is undone, though its descriptor cannot truncate", async () => {
  using folder = scratch({ file: "old" });
  const flagsOf = new Map();
  using _ = mockSystem("win32", {
    openSync(path, flags, mode) {
      const fd = fs.openSync(path, flags, mode);
      flagsOf.set(fd, flags);
      return fd;
    },
    ftruncateSync: (fd, size) =>
      flagsOf.get(fd) === "a" ? fail("EPERM") : fs.ftruncateSync(fd, size),
    writeSync: fillDisk,
    writeFileSync: fillDisk,
  });
  const append = () => write(folder.path("file"), "more", { append: true });
  await assertRejects(append, Error, "ENOSPC");
  assertEquals([folder.text("file"), folder.openFiles()], ["old", 0]);
});

Deno.test("Windows: a file that another program has open is tried again, briefly", async () => {
  using folder = scratch({ file: "old" });
  const path = folder.path("file");
  let refusals = ["EPERM", "EACCES", "EBUSY"];
  using _ = mockSystem("win32", {
    renameSync: (from, to) =>
      refusals.length > 0 ? fail(refusals.pop()) : fs.renameSync(from, to),
  });
  await write(path, "new");
  assertEquals([folder.text("file"), refusals], ["new", []]);

  refusals = Array(100).fill("EBUSY");
  await interruptWhen(() => refusals.length < 100, () => write(path, "newer"));
  assertEquals((await assertRejects(() => write(path, "newer"))).code, "EBUSY");
  assertEquals([folder.names(), folder.text("file")], [["file"], "new"]);
});

const readOnly = (folder, code) => ({
  openSync: (path, flags, mode) =>
    path.startsWith(`${folder.dir}/.`)
      ? fail(code)
      : fs.openSync(path, flags, mode),
});
const IN_PLACE = {
  "in a folder that is not writable": (folder) => readOnly(folder, "EACCES"),
  "mounted in a read-only folder": (folder) => readOnly(folder, "EROFS"),
  "that is a mount point": () => ({ renameSync: () => fail("EBUSY") }),
};

for (const [kind, callsFor] of Object.entries(IN_PLACE)) {
  Deno.test(`a file ${kind} is staged, then copied in`, async () => {
    using folder = scratch({ file: "old" });
    using elsewhere = scratch();
    using _ = mockSystem("linux", callsFor(folder), elsewhere.dir);
    const path = folder.path("file");
    const { ino } = fs.statSync(path);
    const big = "x".repeat(3e6);
    await write(path, big);
    await write(path, big, { append: true });
    assert(folder.text("file") === big + big);
    await write(path, "short");
    await assertRejects(() => writeAll(path, [big, "\ud83d"]), Error, "half");
    assertEquals([folder.text("file"), fs.statSync(path).ino], ["short", ino]);
    assertEquals([folder.names(), elsewhere.names()], [["file"], []]);
    assertEquals(folder.openFiles() + elsewhere.openFiles(), 0);
  });
}

Deno.test("a copy that fails says that the file may be spoilt", async () => {
  using folder = scratch({ file: "old" });
  const calls = { renameSync: () => fail("EBUSY"), writeFileSync: fillDisk };
  using _ = mockSystem("linux", calls);
  const call = () => write(folder.path("file"), "new");
  assertEquals((await assertRejects(call, Error, "spoilt")).code, "ENOSPC");
  assertEquals([folder.names(), folder.openFiles()], [["file"], 0]);
});

Deno.test({
  name: "a read-only folder lets its file be written, and no new one be made",
  // Root may do anything, and Deno cannot stop being root.
  ignore: isDeno && process.getuid() === 0,
  async fn() {
    using folder = scratch({ file: "old" });
    fs.chmodSync(folder.path("file"), 0o666);
    fs.chmodSync(folder.dir, 0o555);
    const program = `
      import { write } from "@tinyts/utils/io";
      if (process.getuid() === 0) process.setuid(65534);
      await write(process.argv.at(-1) + "/file", "new");
      await write(process.argv.at(-1) + "/other", "").catch((e) => console.log(e.code));`;
    assertEquals(await outputOf(program, { args: [folder.dir] }), "EACCES");
    fs.chmodSync(folder.dir, 0o700);
    assertEquals([folder.names(), folder.text("file")], [["file"], "new"]);
  },
});
