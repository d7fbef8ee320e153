import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import FakeTimers from "@sinonjs/fake-timers";
import * as utils from "@tinyts/utils";
import { outputOf, runProgram, startProgram } from "../_process.ts";
import { gate } from "../_support.ts";

const {
  IllegalArgumentError,
  newThread,
  print,
  printf,
  println,
  printout,
  silentMode,
  standardMode,
  threadMode,
  withPrintingMode,
} = utils;

Deno.test("each mode has its prefix, alone and as the current mode", () => {
  const now = new Date(2020, 0, 1, 13, 2, 13, 207);
  const clock = FakeTimers.install({ now, toFake: ["Date"] });
  const useAll = ({ print, println, printf }) => {
    print("foo");
    println("foo");
    printf("f%s", "oo");
  };
  try {
    for (
      const [name, text] of Object.entries({
        standardMode: "foo",
        silentMode: "",
        threadMode: "main: foo",
        timeMode: "at 13:02:13.207: foo",
        timeDemoMode: "at XX:XX:13.207: foo",
        threadTimeMode: "main at 13:02:13.207: foo",
        threadTimeDemoMode: "main at XX:XX:13.207: foo",
      })
    ) {
      const expected = text && `${text}${text}\n${text}`;
      const under = (mode, functions) =>
        printout(() => withPrintingMode(mode, () => useAll(functions)));
      assertEquals(under(threadMode, utils[name]), expected);
      assertEquals(under(utils[name], utils), expected);
    }
    clock.setSystemTime(new Date(2020, 0, 1, 0, 0, 1, 2));
    assertEquals(printout(utils.timeMode.println), "at 00:00:01.002: \n");
  } finally {
    clock.uninstall();
  }
});

Deno.test("a % is plain text, in values and in a thread's name", async () => {
  const text = await printout(() =>
    newThread(() => {
      println("%s %%", 0, "", NaN);
      threadMode.printf("%d", 1);
    }, { name: "50%d" }).join()
  );
  assertEquals(text, "%s %% 0  NaN\n50%d: 1");
});

Deno.test("a mode follows its code into threads, and reaches no other code", async () => {
  const go = gate();
  const text = await printout(async () => {
    const thread = withPrintingMode(
      threadMode,
      () => newThread(() => go.promise.then(() => println("a")), { name: "t" }),
    );
    const silent = withPrintingMode(silentMode, async () => {
      await thread.join();
      println("hidden");
      withPrintingMode(standardMode, () => println("b"));
      return 7;
    });
    println("outside");
    go.open();
    assertEquals(await silent, 7);
    assertThrows(() => withPrintingMode(silentMode, () => printf("%")));
    await withPrintingMode(
      silentMode,
      () => ({ then: (done) => done(print("lazy")) }),
    );
    print("end");
  });
  assertEquals(text, "outside\nt: a\nb\nend");
});

Deno.test("a user's mode prints under the mode outside it", () => {
  const quoted = { print, printf, println: (...xs) => println(">", ...xs) };
  const code = () => withPrintingMode(quoted, () => println("a"));
  assertEquals(
    printout(() => withPrintingMode(threadMode, code)),
    "main: > a\n",
  );
});

Deno.test("withPrintingMode refuses bad arguments", async () => {
  assertThrows(
    () => withPrintingMode({ print }, print),
    IllegalArgumentError,
    "mode must",
  );
  assertThrows(
    () => withPrintingMode(silentMode, 1),
    IllegalArgumentError,
    "code must",
  );
  await assertRejects(
    () => withPrintingMode(null, async () => {}),
    IllegalArgumentError,
  );
});

Deno.test("println, and a captured console, show values as the real console does", async () => {
  const output = await outputOf(
    `import { print, println, printout, Some } from "@tinyts/utils";
    const values = [{ s: "%d", deep: [[[[[[1]]]]]] }, "text", -0, 1n, new Map([[1, "a"]]), Some("x"), null];
    const log = () => (console.log(...values), console.log("%d%% %s", 5, "a", ...values));
    log();
    print("~");
    println(...values);
    println("5% a", ...values);
    print("~" + printout(log) + "~");`,
    { permissions: [] },
  );
  const [real, printed, captured] = output.split("~");
  assert(real.includes("text -0 1n"));
  assertEquals([printed, captured], [real, real]);
});

for (const pause of ["", "if (i % 1000 === 0) await sleep(0.001);"]) {
  Deno.test(`printing into a closed pipe is quiet in ${pause ? "an async" : "a sync"} loop`, async () => {
    const { child, ended } = startProgram(`
      import { println, sleep } from "@tinyts/utils";
      println("first");
      for await (const _ of process.stdin);
      for (let i = 0; i < 20_000; i++) { println("line", i); ${pause} }
      console.log("more");
      console.error("finished with", process.stdout.writableLength < 100);
    `);
    child.stdout.once("data", () => child.stdout.destroy());
    child.stdout.once("close", () => child.stdin.end());
    assertEquals(await ended, {
      code: 0,
      stdout: "first\n",
      stderr: "finished with true\n",
    });
  });
}

Deno.test("any other failure of stdout is not hidden", async () => {
  const { code, stderr } = await runProgram(`
    import { println } from "@tinyts/utils";
    process.stdout._write = (_chunk, _encoding, done) => done(new Error("disk full"));
    println("lost");
  `);
  assert(code !== 0 && stderr.includes("disk full"), stderr);
});
