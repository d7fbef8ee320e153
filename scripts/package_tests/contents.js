// What is in the tarball, and what a bundler makes of it.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { build } from "esbuild";
import { checkout, config, run, tool } from "./support.js";

const FIRST_RELEASE_BYTES = 1_574_982;

const MACHINERY = /AsyncLocalStorage|setTimeout/;

const PURE_HELPERS = [
  "implies",
  "isEven",
  "isIn",
  "log2",
  "plural",
  "timeString",
];

export function testContents({ tarball, consumer, library }) {
  const read = (...path) => fs.readFileSync(join(library, ...path), "utf8");
  const files = fs.readdirSync(library, { recursive: true });

  test("the manifest follows deno.json, and has no dependencies", () => {
    const manifest = JSON.parse(read("package.json"));
    assert.equal(manifest.version, config.version);
    assert.deepEqual(
      Object.keys(manifest.exports),
      Object.keys(config.exports),
    );
    const lock = join(consumer, "package-lock.json");
    assert.deepEqual(
      Object.keys(JSON.parse(fs.readFileSync(lock, "utf8")).packages),
      ["", "node_modules/@example/words", `node_modules/${config.name}`],
    );
  });

  test("the licences of the library and of std are included", () => {
    const licences = files.filter((file) => file.endsWith("LICENSE"))
      .map((file) => read(file));
    for (const holder of [`the ${config.name} authors`, "the Deno authors"]) {
      assert.ok(licences.some((text) => text.includes(holder)), holder);
    }
  });

  test("publint has no complaint", () =>
    run(consumer, [tool(".bin/publint"), "run", "--strict", tarball]));

  test("the unpacked package is no larger than the first release", (t) => {
    const bytes = files.map((file) => fs.statSync(join(library, file)))
      .filter((stats) => stats.isFile())
      .reduce((sum, { size }) => sum + size, 0);
    t.diagnostic(`${bytes} bytes`);
    assert.ok(bytes <= FIRST_RELEASE_BYTES, `${bytes} bytes`);
  });

  test("declarations keep their doc comments, and leave out what is private", () => {
    const declaration = (name) => files.find((file) => file.endsWith(name));
    assert.match(read(declaration("with_timeout.d.ts")), /\* ```ts/);
    assert.ok(fs.existsSync(join(checkout, "_core/due_heap.ts")));
    assert.equal(declaration("due_heap.d.ts"), undefined);
  });

  test("no function or class is renamed", () => {
    const renamed =
      /\b(function\*?|class) \w+\$\d+|\w+\$\d+ = (async )?(\(.*?\) =>|function\*? ?\(|class (\{|extends))/g;
    const modules = files.filter((file) => file.endsWith(".js"));
    assert.deepEqual(modules.flatMap((f) => read(f).match(renamed) ?? []), []);
  });

  test("a stack trace points at the right TypeScript line", async () => {
    const flags = ["--enable-source-maps"];
    const stack = await run(consumer, ["node", ...flags, "stack.js"]);
    const [, file, line, column] = stack.match(
      /at checkNonNull \(.*@tinyts\/utils\/(.+\.ts):(\d+):(\d+)/,
    );
    const lines = fs.readFileSync(join(checkout, file), "utf8").split("\n");
    assert.match(lines[line - 1].slice(0, column - 1), /throw $/);
  });

  for (const flags of [[], ["--enable-source-maps"]]) {
    test(`a dump has only the user's frames, with flags [${flags}]`, async () => {
      const frames = await run(consumer, ["node", ...flags, "frames.js"]);
      assert.match(frames, /^at async waitForever \(.*frames\.js:\d+:\d+\)$/);
    });
  }

  for (const helper of PURE_HELPERS) {
    test(`a bundle of ${helper} alone is under 1.5 KB`, async (t) => {
      const { text, inputs } = await bundle(consumer, helper);
      const bytes = new TextEncoder().encode(text).length;
      t.diagnostic(`${bytes} bytes`);
      assert.ok(bytes < 1500, `${bytes} bytes, from ${inputs.join(" ")}`);
      assert.doesNotMatch(text, MACHINERY);
    });
  }

  test("a bundle of withTimeout holds the machinery, and works", async () => {
    const names = "checkInterrupted, withTimeout";
    const { text } = await bundle(consumer, names);
    assert.match(text, MACHINERY);
    assert.doesNotMatch(
      text,
      /worker_threads|Cannot create barrier|thread pool/,
    );
    fs.writeFileSync(join(consumer, "bundle.js"), text);
    const program = `
      import { ${names} } from "./bundle.js";
      await withTimeout(0.01, () => { for (;;) checkInterrupted(); })
        .catch((error) => console.log(error.name));`;
    const command = ["node", "--input-type=module", "--eval", program];
    assert.equal(await run(consumer, command), "TimeoutError");
  });

  for (const [format, extension] of [["esm", "mjs"], ["cjs", "cjs"]]) {
    test(`WorkerPool in a bundle as ${format} says to leave it out`, async () => {
      const { text } = await bundle(consumer, "WorkerPool", format);
      const file = `./pool_bundle.${extension}`;
      fs.writeFileSync(join(consumer, file), text);
      const program = `
        import { createRequire } from "node:module";
        const { WorkerPool } = createRequire(import.meta.url)("${file}");
        await new WorkerPool("data:text/javascript,").call("f", [])
          .catch((error) => console.log(error.message));`;
      const command = ["node", "--input-type=module", "--eval", program];
      assert.match(
        await run(consumer, command),
        /keep @tinyts\/utils out of your bundle/,
      );
    });
  }
}

/** Gives a minified bundle of those exports, and the files that it drew on. */
async function bundle(resolveDir, names, format = "esm") {
  const { outputFiles: [{ text }], metafile } = await build({
    stdin: {
      contents: `export { ${names} } from "${config.name}";`,
      resolveDir,
    },
    bundle: true,
    minify: true,
    format,
    metafile: true,
    write: false,
  });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs)
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .map(([file]) => file);
  return { text, inputs };
}
