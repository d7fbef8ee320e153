// Loaded before each released test file, to skip what left_out.ts lists.
import { LEFT_OUT } from "./left_out.ts";

const unseen = new Set(
  LEFT_OUT.filter(({ file }) => Deno.mainModule.endsWith(`/${file}`))
    .map(({ test }) => test),
);
const register = Deno.test;

// The released tests all give their name first.
Object.assign(Deno, {
  test: (...args: Parameters<typeof Deno.test>) =>
    (unseen.delete(String(args[0])) ? register.ignore : register)(...args),
});

// Tests run once the whole file has loaded, so this one sees every name.
if (unseen.size > 0) {
  register("every test that is left out exists", () => {
    if (unseen.size === 0) return;
    throw new Error(`This file has no test named: ${[...unseen].join("; ")}`);
  });
}
