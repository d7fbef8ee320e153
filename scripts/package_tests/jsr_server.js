// As much of JSR as `deno publish` and a `jsr:` import need, on loopback.
import { createHash } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { build } from "esbuild";
import { Parser } from "tar";
import { checkout } from "./support.js";

export async function startJsrServer() {
  const served = new Map();

  /** `files` maps paths such as `/mod.ts` to bytes. */
  function add({ name, version, exports }, files) {
    const manifest = {};
    for (const [path, bytes] of files) {
      served.set(`/${name}/${version}${path}`, bytes);
      const hash = createHash("sha256").update(bytes).digest("hex");
      manifest[path] = { size: bytes.length, checksum: `sha256-${hash}` };
    }
    const versions = { [version]: {} };
    served.set(`/${name}/meta.json`, JSON.stringify({ versions }));
    const meta = JSON.stringify({ exports, manifest });
    served.set(`/${name}/${version}_meta.json`, meta);
  }

  async function answer(request) {
    if (request.method === "POST") {
      const files = await unpack(await buffer(request));
      add(JSON.parse(files.get("/deno.json")), files);
      return JSON.stringify({ id: "1", status: "success", error: null });
    }
    // The scope and the package exist, and the version is yet to be published.
    if (/^\/api\/scopes\/[^/]+(\/packages\/[^/]+)?$/.test(request.url)) {
      return "{}";
    }
    return served.get(request.url);
  }

  for (const name of fs.readdirSync(join(checkout, "scripts/std"))) {
    if (name !== "assert") add(...await stdPackage(name));
  }
  const server = createServer(async (request, response) => {
    const body = await answer(request);
    response.writeHead(body === undefined ? 404 : 200).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}/`,

    close: () => server.close().closeAllConnections(),
  };
}

async function unpack(tarball) {
  const files = new Map();
  const parser = new Parser({
    onReadEntry: (entry) => {
      files.set(entry.path.replace(/^\.?\/?/, "/"), entry.concat());
    },
  });
  await new Promise((resolve, reject) =>
    parser.on("end", resolve).on("error", reject).end(tarball)
  );
  for (const [path, bytes] of files) files.set(path, await bytes);
  return files;
}

/** The helpers that scripts/std/`name` re-exports, as a package with no dependency. */
async function stdPackage(name) {
  const folder = join(checkout, "scripts/std", name);
  const config = JSON.parse(fs.readFileSync(join(folder, "deno.json"), "utf8"));
  const files = new Map();
  for (const path of Object.values(config.exports)) {
    const entryPoints = [join(folder, path)];
    const options = { entryPoints, bundle: true, format: "esm", write: false };
    const { outputFiles: [{ contents }] } = await build(options);
    files.set(path.slice(".".length), contents);
  }
  return [config, files];
}
