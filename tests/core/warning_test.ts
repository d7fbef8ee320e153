// Each warning is given once in a process, so each case is a program.
import { assertEquals, assertMatch, assertThrows } from "@std/assert";
import { ignoreWarning, IllegalArgumentError } from "@tinyts/utils";
import { isDeno, runProgram } from "../_process.ts";

async function warningsOf(source) {
  const { code, stdout, stderr } = await runProgram(`
    import * as lib from "@tinyts/utils";
    const { Executors, sleep, withTimeout } = lib;
    const ignore = () => {};
    const later = (ms) => new Promise((go) => setTimeout(go, ms));
    process.on("warning", ({ name, code, message }) =>
      console.log(JSON.stringify({ name, code, message })));
    ${source}`);
  assertEquals(code, 0, stderr);
  return stdout.split("\n").filter(Boolean).map((line) => JSON.parse(line));
}

// Each mistake is made twice, in a function named "mistake".
const MISTAKES = {
  STALE_SCOPE: [
    /uninterruptible/,
    `const mistake = () => lib.future(ignore).catch(ignore);
    await withTimeout(0.001, async () => {
      later(1300).then(mistake).then(mistake);
      await sleep(9);
    }).catch(ignore);`,
  ],
  SLEEP_LOOP: [
    /pause/,
    `async function mistake() {
      for (let i = 0; i < 300_000; i++) await sleep(1);
    }
    withTimeout(0, mistake);`,
  ],
  UNKNOWN_OPTION: [
    /"deamon".*Did you mean "daemon"/,
    `const mistake = () => lib.newThread(ignore, { deamon: true });
    mistake(), mistake();`,
  ],
  UNREAD_MAP: [
    /mapConcurrent/,
    `const mistake = async () => void await Executors.global.map([1], ignore);
    await mistake(), await mistake();`,
  ],
  TWO_COPIES: [
    /one copy/,
    `const entry = import.meta.resolve("@tinyts/utils");
    const { build } = await import("esbuild");
    const { fileURLToPath } = await import("node:url");
    const copy = new URL("copy.js", import.meta.url);
    await build({
      entryPoints: [fileURLToPath(entry)], outfile: fileURLToPath(copy),
      bundle: true, format: "esm", external: ["@std/*"], logLevel: "error",
    });
    ${isDeno ? `await (await import("esbuild")).stop();` : ""}
    const other = await import(copy);
    const mistake = () => lib.checkInterrupted();
    await other.withTimeout(9, mistake), await other.withTimeout(9, mistake);`,
  ],
};

for (const [code, [remedy, source]] of Object.entries(MISTAKES)) {
  Deno.test(`${code} is given once, with the remedy and the user's line`, async () => {
    const warnings = await warningsOf(source);
    assertEquals(warnings.map((w) => [w.name, w.code]), [[
      "TinytsWarning",
      code,
    ]]);
    assertMatch(warnings[0].message, remedy);
    assertMatch(warnings[0].message.split("\n")[1], /mistake.*main\.js:\d+/);
  });
}

Deno.test("UNREAD_MAP is given when the iterator is collected", async () => {
  const warnings = await warningsOf(`${MISTAKES.UNREAD_MAP[1]}
    for (let i = 0; i < 5; i++) await later(10), gc();
    process.exit();`);
  assertEquals(warnings.map(({ code }) => code), ["UNREAD_MAP"]);
});

Deno.test("ignoreWarning silences one kind, and refuses an unknown one", async () => {
  const warnings = await warningsOf(`lib.ignoreWarning("UNKNOWN_OPTION");
    { ${MISTAKES.UNKNOWN_OPTION[1]} } { ${MISTAKES.UNREAD_MAP[1]} }`);
  assertEquals(warnings.map(({ code }) => code), ["UNREAD_MAP"]);
  assertThrows(() => ignoreWarning("toString"), IllegalArgumentError, "STUCK");
});

Deno.test("correct programs get no warning", async () => {
  const warnings = await warningsOf(`
    const wait = () => lib.pause(0).catch(ignore);
    const slowly = () => later(1300).then(wait);
    withTimeout(0.001, slowly);
    withTimeout(0.05, () => lib.interruptibly(slowly));
    lib.newThread(slowly).interrupt();
    withTimeout(0.001, () => (later(1300).then(lib.isInterrupted), sleep(9)));
    withTimeout(0, () => Promise.all(Array.from({ length: 30_000 }, () => sleep(1))));
    lib.newThread(ignore, { daemon: true, demon: 1, unrelated: 2 });
    const make = async () => Executors.global.map([1], ignore);
    for await (const _ of await make());
    await (await make()).return();
    Executors.global.map([1], ignore);`);
  assertEquals(warnings, []);
});
