// Prints the library's files that an import loads. Needs Node 22.15 or later.
import { registerHooks } from "node:module";
import process from "node:process";

const loaded = [];
registerHooks({
  load(url, context, next) {
    loaded.push(url.replace(/.*\/(dist|esm)\//, ""));
    return next(url, context);
  },
});
await import(new URL(process.argv[2], import.meta.resolve("@tinyts/utils")));
console.log(loaded.join(" "));
