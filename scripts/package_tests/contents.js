// What is in the tarball, and what a bundler makes of it.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { build } from "esbuild";
import { config, run, tool } from "./support.js";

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

  test("every module has a source map that holds its source", () => {
    const modules = files.filter((file) =>
      file.endsWith(".js") && !/\b(_std|deps)\b/.test(file)
    );
    assert.notEqual(modules.length, 0);
    for (const file of modules) {
      const name = read(file).match(/sourceMappingURL=(.+)\s*$/)?.[1];
      assert.ok(name, `${file} names no source map`);
      const { sources, sourcesContent } = JSON.parse(read(dirname(file), name));
      assert.equal(sourcesContent?.length, sources.length, file);
    }
  });

  test("a stack trace points at the right TypeScript line", async () => {
    const flags = ["--enable-source-maps"];
    const stack = await run(consumer, ["node", ...flags, "stack.js"]);
    const [, line, column] = stack.match(/check_non_null\.ts:(\d+):(\d+)/);
    const map = files.find((file) => file.endsWith("check_non_null.js.map"));
    const lines = JSON.parse(read(map)).sourcesContent[0].split("\n");
    assert.match(lines[line - 1].slice(0, column - 1), /throw $/);
  });

  for (const helper of PURE_HELPERS) {
    test(`a bundle of ${helper} alone is under 1.5 KB`, async (t) => {
      const { text, inputs } = await bundle(consumer, helper);
      const bytes = new TextEncoder().encode(text).length;
      t.diagnostic(`${bytes} bytes`);
      assert.ok(bytes < 1500, `${bytes} bytes, from ${inputs.join(" ")}`);
      assert.deepEqual(inputs.filter(isMachinery), []);
    });
  }

  test("a bundle of withTimeout holds the machinery, and works", async () => {
    const names = "checkInterrupted, withTimeout";
    const { text, inputs } = await bundle(consumer, names);
    assert.ok(inputs.some(isMachinery));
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

function isMachinery(file) {
  return /\/threads\/|\/_core\/(scope|context|alarm|clock)\./.test(file);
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
