// What `Deno.test(name, body)` becomes when the tests are built for Node.
export { test } from "node:test";
