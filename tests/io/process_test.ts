// What takes a process of its own: standard streams, permissions and limits.
import * as fs from "node:fs";
import { gzipSync } from "node:zlib";
import { assertEquals, assertStringIncludes } from "@std/assert";
import { isDeno, outputOf, runProgram, startProgram } from "../_process.ts";
import { scratch, serve } from "./_support.ts";

const IMPORTS = `
  import { findResource, listPaths, read, readAll, readingAll, withTimeout,
    write, writeAll } from "@tinyts/utils";
  import process from "node:process";
  const dir = process.argv.at(-1);`;
const stdins = ["process.stdin", '"/dev/stdin"'];
const stdouts = ["process.stdout", '"/dev/stdout"'];
const stderrs = ["process.stderr", '"/dev/stderr"'];
if (isDeno) {
  stdins.push("Deno.stdin.readable");
  stdouts.push("Deno.stdout.writable");
  stderrs.push("Deno.stderr.writable");
}

for (const [index, stdin] of stdins.entries()) {
  const [stdout, stderr] = [stdouts[index], stderrs[index]];

  Deno.test(`${stdin} is read, and ${stdout} stays open`, async () => {
    const program = `${IMPORTS}
      await writeAll(${stdout}, readingAll(${stdin}), { sep: "+" });
      await Promise.all([write(${stdout}, "!"), write(${stdout}, "!")]);
      await writeAll(${stderr}, [await read(${stdin}), "e"]);
      console.log("still open");
      console.error("too");`;
    assertEquals(await runProgram(program, { stdin: gzipSync("é\r\nb\r\n") }), {
      code: 0,
      stdout: "é+b!!still open\n",
      stderr: "\ne\ntoo\n",
    });
  });

  Deno.test(`${stdin} outlasts an interrupt, and does not hold the process`, async () => {
    const { child, ended } = startProgram(
      `${IMPORTS}
      const stalled = () => withTimeout(0.05, () => read(${stdin})).catch((e) => e.name);
      console.log(await stalled());
      for await (const line of readingAll(${stdin})) {
        console.log(line);
        break;
      }
      console.log(await stalled());`,
      { seconds: 20 },
    );
    child.stdout.once("data", () => child.stdin.write("y\n"));
    assertEquals(await ended, {
      code: 0,
      stdout: "TimeoutError\ny\nTimeoutError\n",
      stderr: "",
    });
  });

  Deno.test(`${stdout} that nobody reads any more is an error to catch`, async () => {
    const { child, ended } = startProgram(`${IMPORTS}
      function* yes() { while (true) yield "y"; }
      await writeAll(${stdout}, yes()).catch((e) => console.error(e.code));`);
    child.stdout.once("data", () => child.stdout.destroy());
    const { code, stderr } = await ended;
    assertEquals([code, stderr.replace("ECONNRESET", "EPIPE")], [0, "EPIPE\n"]);
  });
}

Deno.test("a denied permission is named, with its cause, and changes nothing", async () => {
  using folder = scratch({ secret: "old", locked: "old", "closed/file": "" });
  fs.chmodSync(folder.dir, 0o777);
  fs.chmodSync(folder.path("secret"), 0);
  fs.chmodSync(folder.path("locked"), 0o444);
  fs.chmodSync(folder.path("closed"), 0);
  // Root may do anything. Deno cannot stop being root, and has its own permissions.
  const program = `${IMPORTS}
    if (!globalThis.Deno && process.getuid() === 0) process.setuid(65534);
    const calls = [
      ["secret", read],
      ["locked", (path) => write(path, "new")],
      ["locked", (path) => write(path, "new", { append: true })],
      ["closed", listPaths],
    ];
    for (const [name, call] of calls) {
      const error = await call(dir + "/" + name).catch((error) => error);
      console.log(error.message.includes(dir + "/" + name), error.cause.code ?? error.cause.name);
    }
    console.log(await readAll(dir + "/secret", { silent: true }));`;
  const permissions = [`--allow-read=${folder.path("locked")}`];
  const output = await outputOf(program, { permissions, args: [folder.dir] });
  fs.chmodSync(folder.path("closed"), 0o700);
  assertEquals(
    output,
    `true ${isDeno ? "NotCapable" : "EACCES"}\n`.repeat(4) + "[]",
  );
  assertEquals(folder.names(), ["closed", "locked", "secret"]);
  assertEquals(folder.text("locked"), "old");
});

Deno.test("each kind of call needs only the permissions that the manual states", async () => {
  using folder = scratch({ file: gzipSync("a"), "deno.json": "" });
  await using server = await serve((_, response) => response.end("c"));
  const cases = [
    [
      [],
      `await write(process.stdout, await read(process.stdin) + await read(new URL("data:,b")));`,
      "ab",
    ],
    [
      [`--allow-read=${folder.dir}`],
      `await listPaths(dir);
       console.log(await read(await findResource("file://" + dir + "/mod.js", "/file")));`,
      "a",
    ],
    [
      [`--allow-net=${server.url().host}`],
      `console.log(await read(await findResource("${server.url()}", "/file")));`,
      "c",
    ],
    [
      [`--allow-read=${folder.dir}`, `--allow-write=${folder.dir}`],
      `await write(dir + "/file", "d");
       await write(dir + "/file", "e", { append: true });
       console.log(await read(dir + "/file"));`,
      "de",
    ],
  ];
  for (const [permissions, code, expected] of cases) {
    const options = { permissions, args: [folder.dir], stdin: gzipSync("a") };
    assertEquals(await outputOf(IMPORTS + code, options), expected);
  }
});

Deno.test("URLs and streams do not load node:fs", async () => {
  const program = `
    import process from "node:process";
    const { getBuiltinModule } = process;
    process.getBuiltinModule = (name) => {
      if (name.includes("fs")) throw new Error("no file system");
      return getBuiltinModule(name);
    };
    const { read, write } = await import("@tinyts/utils/io");
    await write(new WritableStream(), "a");
    console.log(await read(new URL("data:;base64,${
    gzipSync("a").toString("base64")
  }")));
    console.log(await read("file").catch((error) => error.cause.message));`;
  assertEquals(await outputOf(program), "a\nno file system");
});

Deno.test("a write that runs out of room leaves the old content", async () => {
  using folder = scratch({ file: "old" });
  const program = `${IMPORTS}
    import { execFileSync } from "node:child_process";
    process.on("SIGXFSZ", () => {});
    execFileSync("prlimit", ["--fsize=500000", "--pid=" + process.pid]);
    for (const name of ["/file", "/new"]) {
      for (const append of [false, true]) {
        await write(dir + name, "x".repeat(6e5), { append })
          .catch((error) => console.log(/too large/i.test(error.message)));
      }
    }
    process.exit();`;
  const output = await outputOf(program, { args: [folder.dir] });
  assertEquals(output, "true\ntrue\ntrue\ntrue");
  assertEquals([folder.names(), folder.text("file")], [["file"], "old"]);
});

Deno.test("silent does not turn a lack of descriptors into empty inputs", async () => {
  using folder = scratch({ file: "a" });
  await using server = await serve((_, response) =>
    response.writeHead(200, { connection: "close" }).end("a")
  );
  const program = `${IMPORTS}
    import { execFileSync } from "node:child_process";
    const url = new URL("${server.url()}");
    const calls = [[read, dir + "/file"], [readAll, dir + "/file"], [listPaths, dir], [read, url]];
    // The runtime itself needs descriptors to load what it uses for the first time.
    for (const [call, input] of calls) await call(input);
    execFileSync("prlimit", ["--nofile=3", "--pid=" + process.pid]);
    for (const [call, input] of calls) {
      console.log(await call(input, { silent: true }).catch((e) => /EMFILE|open files/.test(e.message)));
    }
    // Deno panics if it ends by itself with no descriptor to spare.
    process.exit();`;
  const options = { args: [folder.dir] };
  assertEquals(await outputOf(program, options), "true\ntrue\ntrue\ntrue");
});

Deno.test("a misspelt option is warned of", async () => {
  const calls = {
    maxBytes: `read(bytes, { maxbytes: 1 })`,
    into: `readAll(bytes, { intoo: Set })`,
    maxLineLength: `readAll(bytes, { maxLinelength: 1 })`,
    parse: `readingAll(bytes, { parser: Number })`,
    silent: `readPaths(".", { silnet: true })`,
    fallback: `findResource(import.meta, "/", { fallBack: "" })`,
  };
  for (const [name, call] of Object.entries(calls)) {
    const { stderr } = await runProgram(`${IMPORTS}
      import { readPaths } from "@tinyts/utils";
      const bytes = new Uint8Array();
      await ${call};`);
    assertStringIncludes(stderr, `Did you mean "${name}"?`);
  }
});
