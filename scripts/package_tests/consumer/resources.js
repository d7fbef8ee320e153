import assert from "node:assert/strict";
import { find, open } from "@example/words";
import { MissingResourceError, read } from "@tinyts/utils";

const top = await find("/data/top.txt");
assert.match(top.href, /@example\/words\/(1\.0\.0\/)?data\/top\.txt$/);
assert.equal(await read(top), "under the root\n");
assert.equal(await read(await find("beside.txt")), "beside the module\n");

const text = async (name) => new Response(await open(name)).text();
assert.equal(await text("beside.txt"), "beside the module\n");
assert.equal(await text("/data/packed.txt"), "from a .gz file\n");

// The consumer has this file, and the package does not.
await assert.rejects(find("/resources.js"), MissingResourceError);
await assert.rejects(open("missing.txt"), MissingResourceError);

console.log("ok");
