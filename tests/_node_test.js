// What `Deno.test(name, body)` becomes when the tests are built for Node.
export { test } from "node:test";

// `assertEquals` needs this to compare class instances, and Node 20 lacks it.
if (!Set.prototype.union) {
  Object.defineProperty(Set.prototype, "union", {
    value(other) {
      return new Set([...this, ...other.keys()]);
    },
    writable: true,
    configurable: true,
  });
}
