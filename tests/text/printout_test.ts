import { Buffer } from "node:buffer";
import process from "node:process";
import {
  assert,
  assertEquals,
  assertMatch,
  assertRejects,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import * as fc from "fast-check";
import {
  Executors,
  IllegalArgumentError,
  newThread,
  print,
  println,
  printout,
} from "@tinyts/utils";
import { isDeno, runProgram } from "../_process.ts";
import { captureErrors, gate, turn } from "../_support.ts";

const everything = { includeErr: true, includeSystem: true };

/** Fails when disposed, unless all that a capture touches is as it was. */
function expectRestored() {
  const streams = [process.stdout, process.stderr];
  if (isDeno) streams.push(Deno.stdout, Deno.stderr);
  const snapshot = () => [
    ...Object.entries(Object.getOwnPropertyDescriptor(globalThis, "console"))
      .flat(),
    ...Object.entries(console).flat(),
    ...streams.flatMap((
      s,
    ) => [s.write, s.writeSync, Object.hasOwn(s, "write")]),
  ];
  const before = snapshot();
  return {
    [Symbol.dispose]() {
      assertEquals(snapshot().filter((item, i) => item !== before[i]), []);
    },
  };
}

/** Stands in for the terminal behind `console.log`. */
function fakeTerminal() {
  const original = console.log;
  const lines = [];
  const log = console.log = (text) => void lines.push(text);
  return { lines, log, [Symbol.dispose]: () => console.log = original };
}

/** Wraps `console.log` as loggers do, and gives the function that undoes it. */
function wrapLog(tag) {
  const inner = console.log;
  console.log = (text) => inner(tag + text);
  return () => console.log = inner;
}

/** A capture that stays open, and logs inside itself on request. */
function openCapture() {
  let step = gate();
  const text = printout(async () => {
    for (let line; (line = await step.promise) !== undefined;) {
      console.log(line);
      step = gate();
    }
  }, everything);
  return {
    log: (line) => (step.open(line), turn()),
    close: () => (step.open(), text),
  };
}

Deno.test("printout takes all of the console's stdout methods, without colours", () => {
  using _ = expectRestored();
  const text = printout(() => {
    print("\x1b[31mred\x1b[0m ");
    console.log("%d%c%%", 5, "color: red", [1]);
    console.log();
    console.group("g");
    console.info(1, "%d");
    console.groupEnd();
    console.debug("d");
    console.dir({ a: 1 }, { colors: true });
    console.count();
    console.clear();
  });
  assertEquals(text, "red 5% [ 1 ]\n\ng\n  1 %d\nd\n{ a: 1 }\ndefault: 1\n");
  assertMatch(printout(() => console.table([{ a: 7 }])), /│ 7 │/);
  assertMatch(
    printout(() => (console.time("t"), console.timeEnd("t"))),
    /^t: \d/,
  );
  assertEquals(printout(() => {}), "");
});

Deno.test("printout takes stderr only if asked", () => {
  using errors = captureErrors();
  assertEquals(printout(() => console.error("passes")), "");
  const text = printout(() => {
    console.error("a");
    println("b");
    console.warn("c");
    console.assert(true, "no");
    console.assert(false, "d");
    console.trace("e");
  }, { includeErr: true });
  assertMatch(text, /^a\nb\nc\nAssertion failed: d\nTrace: e\n/);
  assertEquals(errors.lines, ["passes"]);
});

Deno.test("printout takes direct writes of text and bytes", async () => {
  using _ = expectRestored();
  const bytes = Buffer.from("😀");
  const text = await printout(async () => {
    assertEquals(process.stdout.write(bytes.subarray(0, 2)), true);
    process.stderr.write("e");
    process.stdout.write(bytes.subarray(2));
    await new Promise((done) => process.stdout.write("41", "hex", done));
    await new Promise((done) => process.stdout.write("é", done));
    assertThrows(() => process.stdout.write(5), TypeError);
    process.stdout.write(bytes.subarray(0, 1));
  }, everything);
  assertEquals(text, "e😀Aé\ufffd");
});

Deno.test("what printout does not take reaches the terminal, once", async () => {
  const result = await runProgram(
    `import { print, println, printout, sleep } from "@tinyts/utils";
    const bytes = (text) => new TextEncoder().encode(text);
    async function writeAll() {
      await sleep(0.001);
      print("a");
      console.log("b");
      console.error("c");
      process.stdout.write("d");
      process.stderr.write("e");
      if (!globalThis.Deno) return process.stdout.write("f1"), process.stderr.write("g");
      const size = Deno.stdout.writeSync(bytes("f"));
      if (await Deno.stdout.write(bytes(String(size))) === 1) Deno.stderr.writeSync(bytes("g"));
    }
    const texts = [];
    for (const includeErr of [false, true]) {
      for (const includeSystem of [false, true]) {
        texts.push(await printout(writeAll, { includeErr, includeSystem }));
      }
    }
    const outside = writeAll();
    await printout(() => outside, { includeErr: true, includeSystem: true });
    println("|" + texts.join("|"));`,
    { permissions: [] },
  );
  assertEquals(result, {
    code: 0,
    stdout: "df1df1ab\ndf1|ab\n|ab\ndf1|ab\nc\n|ab\nc\ndef1g\n",
    stderr: "c\negc\negegc\neg",
  });
});

Deno.test("printout follows threads and tasks, not the pool that runs them", async () => {
  await using pool = Executors.newThreadPool(1);
  const texts = await Promise.all(
    ["a", "b"].map((name) =>
      printout(async () => {
        await pool.submit(() => print(name));
        await newThread(() => console.log(name)).join();
      })
    ),
  );
  assertEquals(texts, ["aa\n", "bb\n"]);
});

Deno.test("text goes to the nearest open capture that takes it", async () => {
  using terminal = fakeTerminal();
  const [soon, late] = [gate(), gate()];
  let inner;
  const outer = await printout(async () => {
    print("1");
    inner = printout(() => {
      print("inner");
      console.error("2");
      process.stdout.write("3");
      soon.promise.then(() => print("4"));
      late.promise.then(() => console.log("late"));
    });
    soon.open();
    await turn();
  }, everything);
  late.open();
  const unrelated = await printout(turn);
  assertEquals([outer, inner, unrelated, terminal.lines], [
    "12\n34",
    "inner",
    "",
    ["late"],
  ]);
});

Deno.test("printout passes on a failure, and restores all", async () => {
  using _ = expectRestored();
  const error = new Error("failed");
  const fail = () => {
    print("dropped");
    throw error;
  };
  assertStrictEquals(assertThrows(() => printout(fail, everything)), error);
  for (const code of [() => turn().then(fail), () => ({ then: fail })]) {
    assertStrictEquals(
      await assertRejects(() => printout(code, everything)),
      error,
    );
  }
  const oddResult = Object.defineProperty({}, "then", { get: fail });
  assertThrows(() => printout(() => oddResult), Error, "failed");
  assertEquals(
    printout(() => (assertThrows(() => printout(fail)), console.log("on"))),
    "on\n",
  );
});

Deno.test("a wrapper installed during a capture stays, and can be removed later", async () => {
  using terminal = fakeTerminal();
  const capture = openCapture();
  const unwrap = wrapLog(">");
  await capture.log("inside");
  console.log("a");
  assertEquals(await capture.close(), "inside\n");
  console.log("b");
  unwrap();
  console.log("c");
  assertEquals(printout(() => console.log("again")), "again\n");
  assertEquals(terminal.lines, [">a", ">b", "c"]);
  assertStrictEquals(console.log, terminal.log);
});

Deno.test("a wrapper removed during a capture takes nothing with it, and stays away", async () => {
  using terminal = fakeTerminal();
  const unwrap = wrapLog(">");
  const capture = openCapture();
  unwrap();
  await capture.log("inside");
  assertEquals(await capture.close(), "inside\n");
  assertStrictEquals(console.log, terminal.log);
  assertEquals(terminal.lines, []);
});

Deno.test("captures and wrappers can come and go in any order", async () => {
  const steps = fc.tuple(
    fc.constantFrom("open", "close", "wrap", "unwrap"),
    fc.nat(),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(steps, { maxLength: 16, size: "max" }),
      async (steps) => {
        using _ = expectRestored();
        using terminal = fakeTerminal();
        const open = [];
        const unwraps = [];
        const close = async ({ capture, expected }) =>
          assertEquals(await capture.close(), expected);
        for (const [step, n] of steps) {
          if (step === "open") {
            open.push({
              capture: openCapture(),
              expected: "",
            });
          }
          if (step === "close" && open.length) {
            await close(
              open.splice(n % open.length, 1)[0],
            );
          }
          if (step === "wrap") unwraps.push(wrapLog(">"));
          if (step === "unwrap") unwraps.pop()?.();
          for (const [i, entry] of open.entries()) {
            await entry.capture.log(`${n} ${i}`);
            entry.expected += `${n} ${i}\n`;
          }
          console.log("out");
          assertEquals(terminal.lines.splice(0), [
            ">".repeat(unwraps.length) + "out",
          ]);
        }
        for (const entry of open) await close(entry);
      },
    ),
    { seed: 1, numRuns: 50 },
  );
});

Deno.test("a mock keeps its properties, and a method stays a plain value", () => {
  using terminal = fakeTerminal();
  terminal.log.calls = 3;
  printout(() => {
    assertEquals(
      Object.getOwnPropertyDescriptor(console, "log").value.calls,
      3,
    );
  });
});

Deno.test("a console that is replaced during a capture is captured, and stays", () => {
  using _ = expectRestored();
  const original = Object.getOwnPropertyDescriptor(globalThis, "console");
  const log = () => {};
  const replacement = { log };
  const replacers = [
    () => globalThis.console = replacement,
    () =>
      Object.defineProperty(globalThis, "console", {
        ...original,
        value: replacement,
      }),
  ];
  for (const replace of replacers) {
    try {
      const text = printout(() => {
        replace();
        print(printout(() => console.log("a")));
        console.log("b");
      });
      assertEquals(text, "a\nb\n");
      assert(console === replacement && console.log === log);
    } finally {
      Object.defineProperty(globalThis, "console", original);
    }
  }
});

Deno.test("printout refuses bad arguments", async () => {
  using _ = expectRestored();
  assertThrows(() => printout("text"), IllegalArgumentError, "code must");
  for (const options of [true, { includeErr: 1 }, { includeSystem: "yes" }]) {
    assertThrows(() => printout(print, options), IllegalArgumentError);
    await assertRejects(
      () => printout(async () => {}, options),
      IllegalArgumentError,
    );
  }
});
