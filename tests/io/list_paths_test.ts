import { deepStrictEqual } from "node:assert";
import { relative } from "node:path";
import { pathToFileURL } from "node:url";
import { assertEquals, assertRejects } from "@std/assert";
import { IllegalArgumentError } from "@tinyts/utils";
import { listPaths, readPaths } from "@tinyts/utils/io";
import { scratch } from "./_support.ts";

Deno.test("the entries of a folder are joined to it and sorted", async () => {
  const files = { "é #": "", b: "", "a/inner": "", Z: "", ".hidden": "" };
  using folder = scratch(files);
  const paths = [".hidden", "Z", "a", "b", "é #"].map(folder.path);
  for (const dir of [folder.dir, folder.dir + "/", pathToFileURL(folder.dir)]) {
    assertEquals(await listPaths(dir), paths);
    assertEquals(await readPaths(dir), paths);
  }
  const near = relative(".", folder.path("a"));
  assertEquals(await listPaths(near), [`${near}/inner`]);
  deepStrictEqual(await readPaths(folder.dir, { into: Set }), new Set(paths));
  assertEquals(
    await readPaths(folder.dir, { into: { from: (p) => p.length } }),
    5,
  );
});

Deno.test("a folder that cannot be listed is named, or empty when silent", async () => {
  using folder = scratch({ file: "" });
  for (const [name, code] of [["none", "ENOENT"], ["file", "ENOTDIR"]]) {
    const path = folder.path(name);
    const error = await assertRejects(() => listPaths(path), Error, path);
    assertEquals([error.code, error.cause.code], [code, code]);
    assertEquals(await listPaths(path, { silent: true }), []);
    deepStrictEqual(
      await readPaths(path, { silent: true, into: Set }),
      new Set(),
    );
  }
});

Deno.test("a bad argument is refused, even when silent", async () => {
  const cases = [
    ["dir", () => listPaths(3, { silent: true })],
    [
      "dir",
      () => readPaths(new URL("data:," + "a".repeat(99)), { silent: true }),
    ],
    ["silent", () => listPaths(".", { silent: 1 })],
    ["options", () => readPaths(".", null)],
    ["into", () => readPaths(".", { silent: true, into: [] })],
  ];
  for (const [name, call] of cases) {
    await assertRejects(call, IllegalArgumentError, `${name} must`);
  }
});

Deno.test("a file is said to be no folder", async () => {
  using folder = scratch({ file: "" });
  const path = folder.path("file");
  await assertRejects(() => listPaths(path), Error, `": it is not a folder`);
});
