// The rules of docs/design.md on who may import whom.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { assert, assertEquals } from "@std/assert";

const FOLDERS = [
  "_core",
  "lang",
  "assertions",
  "control",
  "text",
  "util",
  "collection",
  "timing",
  "sync",
  "_pool",
  "workers",
  "threads",
  "tasks",
  "io",
  "xml",
];
const AREAS = FOLDERS.filter((folder) => !folder.startsWith("_"));

/** From each source file to all that it imports, types included. */
const imports = new Map(
  FOLDERS.flatMap((dir) => readdirSync(dir).map((name) => `${dir}/${name}`))
    .map((file) => {
      const code = readFileSync(file, "utf8").replace(
        /^\s*(\*|\/[/*]).*/gm,
        "",
      );
      const found = code.matchAll(/\b(?:from |import |import\()"([^"]+)"/g);
      return [
        file,
        [...found].map(([, specifier]) =>
          specifier.startsWith(".")
            ? posix.join(posix.dirname(file), specifier)
            : specifier
        ),
      ];
    }),
);

function importsWhere(test) {
  return [...imports].flatMap(([file, targets]) =>
    targets.filter((target) => test(file, target))
      .map((target) => `${file} -> ${target}`)
  );
}

const rank = (file) => FOLDERS.indexOf(posix.dirname(file));

Deno.test("the imports are found", () => {
  assert(imports.get("timing/sleep.ts").includes("_core/sleep.ts"));
  assert(imports.get("_core/timer.ts").includes("@std/async/delay"));
});

Deno.test("a folder imports only from folders before it", () => {
  assertEquals(importsWhere((file, target) => rank(target) > rank(file)), []);
});

Deno.test("a private file of an area is for that area alone", () => {
  assertEquals(
    importsWhere((file, target) =>
      target.includes("/_") && rank(target) !== rank(file)
    ),
    [],
  );
});

Deno.test("the library depends on std and the runtime alone", () => {
  assertEquals(
    importsWhere((_, to) => !imports.has(to) && !/^(@std\/|node:)/.test(to)),
    [],
  );
});

Deno.test("there is no cycle between files, and no file is unused", () => {
  const reached = new Set();
  function visit(file, path) {
    assert(!path.includes(file), [...path, file].join(" -> "));
    if (reached.has(file)) return;
    for (const target of imports.get(file) ?? []) {
      visit(target, [...path, file]);
    }
    reached.add(file);
  }
  for (const area of AREAS) visit(`${area}/mod.ts`, []);
  assertEquals([...imports.keys()].filter((file) => !reached.has(file)), []);
});

Deno.test("each area is an entry point, and every folder is published", () => {
  const { exports, publish } = JSON.parse(readFileSync("deno.json", "utf8"));
  assertEquals(Object.keys(exports), [".", ...AREAS.map((a) => `./${a}`)]);
  assertEquals(
    publish.include.filter((name) => FOLDERS.includes(name)),
    FOLDERS,
  );
});
