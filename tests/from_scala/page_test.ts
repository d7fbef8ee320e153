import { readdirSync, readFileSync } from "node:fs";
import { assertEquals } from "@std/assert";
import { tables } from "./_page.ts";

Deno.test("every table of the page has its tests", () => {
  const tested = readdirSync("tests/from_scala")
    .map((name) => readFileSync(`tests/from_scala/${name}`, "utf8"))
    .flatMap((code) => [...code.matchAll(/^section\(\s*"([^"]+)"/gm)])
    .map(([, heading]) => heading);
  assertEquals(tested.sort(), [...tables.keys()].sort());
});
