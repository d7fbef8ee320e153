import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { IllegalArgumentError, MissingResourceError } from "@tinyts/utils";
import { findResource, findResourceAsStream, read } from "@tinyts/utils/io";
import { bytes, collect, scratch, serve } from "./_support.ts";

const FILES = {
  "package.json": "{}",
  "top.txt": "outer",
  "pkg/deno.json": "{}",
  "pkg/top.txt": "top",
  "pkg/src/near.txt": "near",
  "pkg/src/near.txt.gz": gzipSync("packed"),
  "pkg/src/a #1?%41 é\\.txt": "odd",
  "pkg/src/c:d": "colon",
  "pkg/src/words.gz": gzipSync("words"),
  "pkg/src/cut.gz": gzipSync("words").subarray(0, 15),
  "other/mod.js": "",
  "spare/words": "spare words",
  "spare/extra": "extra",
  "spare/extra.gz": gzipSync("packed"),
  "spare/last.gz": gzipSync("last"),
};

const PLACES = {
  "on disk": () => {
    const folder = scratch(FILES);
    return {
      url: (path) => pathToFileURL(folder.path(path)),
      [Symbol.asyncDispose]: () => Promise.resolve(folder[Symbol.dispose]()),
    };
  },
  "over HTTP": () =>
    serve(({ url }, response) => {
      const content = FILES[decodeURIComponent(url.slice(1))];
      response.writeHead(content === undefined ? 404 : 200).end(content);
    }),
};

async function textOf(stream) {
  return new TextDecoder().decode(bytes(...await collect(await stream)));
}

for (const [where, open] of Object.entries(PLACES)) {
  Deno.test(`a resource is found beside its module or at its root, ${where}`, async () => {
    await using place = await open();
    const url = place.url("pkg/src/mod.ts");
    for (const base of [url, url.href, { url: url.href + "?v=1" }]) {
      const found = await findResource(base, "near.txt");
      assertEquals(found.href, place.url("pkg/src/near.txt").href);
    }
    const text = async (name, base = url) =>
      read(await findResource(base, name));
    assertEquals(await text("/top.txt"), "top");
    assertEquals(await text("//top.txt"), "top");
    assertEquals(await text("../top.txt"), "top");
    assertEquals(await text("/src/near.txt"), "near");
    assertEquals(await text("/top.txt", place.url("other/mod.js")), "outer");
    assertEquals(await text("a #1?%41 é\\.txt"), "odd");
    assertEquals(await text("c:d"), "colon");
  });

  Deno.test(`a missing resource is under the fallback or an error, ${where}`, async () => {
    await using place = await open();
    const base = place.url("pkg/src/mod.ts");
    for (const fallback of [place.url("spare"), place.url("spare/").href]) {
      for (const name of ["extra", "/extra"]) {
        const found = await findResource(base, name, { fallback });
        assertEquals(found.href, place.url("spare/extra").href);
      }
      assertEquals(
        await read(await findResource(base, "near.txt", { fallback })),
        "near",
      );
      const error = await assertRejects(
        () => findResource(base, "none", { fallback }),
        MissingResourceError,
        place.url("pkg/src/none").href,
      );
      assertStringIncludes(error.message, place.url("spare/none").href);
    }
    for (const name of ["words", "near.txt/inner"]) {
      await assertRejects(() => findResource(base, name), MissingResourceError);
    }
  });

  Deno.test(`a stream tries name, name.gz, then both under the fallback, ${where}`, async () => {
    await using place = await open();
    const options = { fallback: place.url("spare") };
    const find = (name) =>
      findResourceAsStream(place.url("pkg/src/mod.ts"), name, options);
    assertEquals(await textOf(find("near.txt")), "near");
    assertEquals(await textOf(find("words")), "words");
    assertEquals(await textOf(find("extra")), "extra");
    assertEquals(await textOf(find("last")), "last");
    const packed = await collect(await find("words.gz"));
    assertEquals(bytes(...packed), bytes(FILES["pkg/src/words.gz"]));
    await assertRejects(() => find("none"), MissingResourceError, "none.gz");
    await assertRejects(() => textOf(find("cut")), Error, "cut.gz");
    await assertRejects(
      async () => read(await find("near.txt"), { maxBytes: 1 }),
      Error,
      "near.txt",
    );
  });
}

Deno.test("import.meta is a base", async () => {
  const manifest = await read(await findResource(import.meta, "/package.json"));
  assertEquals(JSON.parse(manifest).name, "@tinyts/utils");
});

Deno.test("a folder is a resource, but not a stream; a cancel closes the file", async () => {
  using folder = scratch({
    "data/a": "",
    "data.gz": gzipSync("x".repeat(1e6)),
  });
  const base = pathToFileURL(folder.path("mod.ts"));
  assertEquals(
    (await findResource(base, "data")).href,
    new URL("data", base).href,
  );
  const reader = (await findResourceAsStream(base, "data")).getReader();
  assertEquals((await reader.read()).value[0], "x".charCodeAt(0));
  await reader.cancel();
  assertEquals(folder.openFiles(), 0);
});

Deno.test("a server's failure is not taken for a missing resource", async () => {
  await using server = await serve(({ url }, response) => {
    response.writeHead(
      url === "/broken" ? 500 : url.startsWith("/spare/") ? 200 : 404,
    ).end();
  });
  const base = server.url("/mod.ts");
  const options = { fallback: server.url("/spare/") };
  await assertRejects(
    () => findResource(base, "broken", options),
    Error,
    "status 500",
  );
  await assertRejects(
    () => findResource(base, "/a"),
    MissingResourceError,
    "a package around",
  );
  assertEquals((await findResource(base, "/a", options)).pathname, "/spare/a");
});

Deno.test("a bad base, name or fallback is refused", async () => {
  const cases = [
    ["base", undefined, "a"],
    ["base", "./mod.ts", "a"],
    ["base", new URL("data:,a"), "a"],
    ["name", import.meta, ""],
    ["name", import.meta, 3],
    ["options", import.meta, "a", null],
    ["fallback", import.meta, "a", { fallback: "spare" }],
  ];
  for (const [name, ...args] of cases) {
    for (const find of [findResource, findResourceAsStream]) {
      await assertRejects(
        () => find(...args),
        IllegalArgumentError,
        `${name} must`,
      );
    }
  }
});
