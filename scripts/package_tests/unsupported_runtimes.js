// Where there can be no scopes, what needs one refuses, and the rest works.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { format } from "node:util";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { run } from "./support.js";

export function testUnsupportedRuntimes({ consumer }) {
  test("browser: shuffle gives what it gives on Node", async () => {
    const { program } = await loadInBrowser(consumer);
    const onNode = await evaluate(consumer, "program.shuffled()");
    assert.notDeepEqual(onNode, onNode.toSorted());
    assert.deepEqual([...program.shuffled()], onNode);
  });

  test("browser: println writes to the console", async () => {
    const { program, logged } = await loadInBrowser(consumer);
    program.greet();
    assert.deepEqual(logged, ["100%d sure"]);
  });

  test("browser: what needs a scope refuses", async () => {
    const { program } = await loadInBrowser(consumer);
    assertRefused(await program.refusals(), /has no AsyncLocalStorage/);
  });

  // workerd has Node's modules, so only its user agent tells it from Node.
  test("workerd: what needs a scope refuses", async () => {
    const messages = await evaluate(consumer, "await program.refusals()", {
      setUp: `Object.defineProperty(globalThis, "navigator", {
        value: { userAgent: "Cloudflare-Workers" },
      });`,
    });
    assertRefused(messages, /timers belongs to one request/);
  });
}

function assertRefused(messages, reason) {
  const uses = Object.entries(messages);
  assert.notEqual(uses.length, 0);
  assert.deepEqual(uses.filter(([, message]) => !reason.test(message)), []);
}

/** Gives an expression's value on Node. `setUp` runs before the library loads. */
async function evaluate(consumer, expression, { setUp = "" } = {}) {
  const source = `${setUp}
    const program = await import("./without_scopes.js");
    console.log(JSON.stringify(${expression}));`;
  const command = ["node", "--input-type=module", "--eval", source];
  return JSON.parse(await run(consumer, command));
}

/** Runs a bundle among some of a page's globals, with no `process` or `Buffer`. */
async function loadInBrowser(consumer) {
  const { outputFiles: [{ text }] } = await build({
    entryPoints: [join(consumer, "without_scopes.js")],
    bundle: true,
    platform: "browser",
    globalName: "program",
    write: false,
  });
  const logged = [];
  const page = {
    console: { log: (...values) => logged.push(format(...values)) },
    navigator: { userAgent: "Mozilla/5.0", hardwareConcurrency: 2 },
    AbortController,
    AbortSignal,
    clearTimeout,
    crypto,
    performance,
    queueMicrotask,
    setTimeout,
    TextDecoder,
    TextEncoder,
    URL,
  };
  runInNewContext(text, page);
  return { program: page.program, logged };
}
