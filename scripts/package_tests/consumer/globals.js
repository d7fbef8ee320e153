import assert from "node:assert/strict";

/** Every property of the global object, of its members and of their prototypes. */
function snapshot() {
  const iterator = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
  const owners = new Map([["globalThis", globalThis], ["iterator", iterator]]);
  const globals = Object.getOwnPropertyDescriptors(globalThis);
  for (const [name, { value }] of Object.entries(globals)) {
    owners.set(name, value).set(`${name}.prototype`, value?.prototype);
  }
  const properties = new Map();
  for (const [name, owner] of owners) {
    if (Object(owner) !== owner) continue;
    for (const key of Reflect.ownKeys(owner)) {
      const { value, get } = Object.getOwnPropertyDescriptor(owner, key);
      properties.set(`${name}.${String(key)}`, get ?? value);
    }
  }
  return properties;
}

// Runtimes make these on first use, and Deno then sets up its Node globals.
process.getBuiltinModule("node:timers/promises");
void [AbortController, AbortSignal, DOMException, performance];

function changes(before, after) {
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((key) => !Object.is(before.get(key), after.get(key)));
}

// Bun has a property whose value is new at each read.
const restless = changes(snapshot(), snapshot());
const before = snapshot();
const { interruptibly, sleep, withTimeout } = await import("@tinyts/utils");
await withTimeout(60, () => interruptibly(() => sleep(0.001)));
const changed = changes(before, snapshot());
assert.deepEqual(changed.filter((key) => !restless.includes(key)), []);

console.log("ok");
