// The rules of docs/design.md on who may import whom.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { assert, assertEquals } from "@std/assert";

const AREAS = "lang assertions control text util collection timing threads io"
  .split(" ");

/** From each source file to all that it imports, types included. */
const imports = new Map(
  AREAS.flatMap((area) => readdirSync(area).map((name) => `${area}/${name}`))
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

const rank = (file) => AREAS.indexOf(posix.dirname(file));

Deno.test("the imports are found", () => {
  assert(imports.get("timing/sleep.ts").includes("lang/_sleep.ts"));
  assert(imports.get("lang/_timer.ts").includes("@std/async/delay"));
});

Deno.test("an area imports only from areas before it", () => {
  assertEquals(importsWhere((file, target) => rank(target) > rank(file)), []);
});

Deno.test("only the private files of lang are imported by other areas", () => {
  assertEquals(
    importsWhere((file, target) =>
      target.includes("/_") && rank(target) > 0 && rank(target) !== rank(file)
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
