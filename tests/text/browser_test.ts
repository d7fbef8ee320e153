import { assertEquals } from "@std/assert";
import { outputOf } from "../_process.ts";

/** What `code` passes to `console.log` where there is no `process` or `Deno`. */
async function loggedInBrowser(code, { process = "undefined" } = {}) {
  return JSON.parse(
    await outputOf(`
      import { format } from "node:util";
      const { stdout } = globalThis.process;
      const entry = import.meta.resolve("@tinyts/utils/text");
      const hosts = { process: globalThis.process, Deno: globalThis.Deno };
      const logged = [];
      console.log = (...args) => logged.push(format(...args));
      delete globalThis.process;
      delete globalThis.Deno;
      if (${process}) globalThis.process = ${process};
      const text = await import(entry);
      const { print, printf, println } = text;
      ${code}
      await null;
      Object.assign(globalThis, hosts);
      stdout.write(JSON.stringify(logged));`),
  );
}

Deno.test("in a browser each line goes to the console, and so does a rest", async () => {
  const code = `
    println("100%d", "%c", 1);
    print("a");
    printf("%03d%nb", 7);
    println();
    println();
    text.threadMode.println(text.pad(text.timeString(1), 9));
    print("rest");`;
  // Some bundlers supply a `process` that has little but `env`.
  for (const process of ["undefined", "{ env: {} }"]) {
    assertEquals(await loggedInBrowser(code, { process }), [
      "100%d %c 1",
      "a007",
      "b",
      "",
      "main:  1 second",
      "rest",
    ]);
  }
});

Deno.test("in a browser every value can be printed", async () => {
  const code = `
    const loop = {};
    loop.self = loop;
    println(1n, undefined, null, Symbol("s"), new RangeError("no"), loop);
    println({ a: [1, 2n] }, new Set([1]), new Map([[1, 2]]));
    printf("%v %s%n", [1], Object.create(null));`;
  assertEquals(await loggedInBrowser(code), [
    "1n undefined null Symbol(s) RangeError: no an object",
    '{"a":[1,"2n"]} [1] [[1,2]]',
    "[1] {}",
  ]);
});

Deno.test("in a browser what follows async context refuses, and leaves the console alone", async () => {
  const code = `
    const { log } = console;
    for (const call of [
      () => text.printout(() => {}, { includeSystem: true }),
      () => text.withPrintingMode(text.silentMode, () => {}),
    ]) {
      try {
        call();
      } catch (error) {
        println(error.name, console.log === log);
      }
    }`;
  assertEquals(
    await loggedInBrowser(code),
    Array(2).fill("IllegalStateError true"),
  );
});
