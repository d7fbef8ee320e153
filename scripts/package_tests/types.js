// The declarations, as strict TypeScript projects see them.
import { join } from "node:path";
import { test } from "node:test";
import { checkout, run, tool } from "./support.js";

const TS_7 = join(checkout, "node_modules/typescript/bin/tsc");
const TS_5 = tool("typescript-5/bin/tsc");

const STRICT = [
  "--noEmit",
  "--strict",
  "--exactOptionalPropertyTypes",
  "--noUncheckedIndexedAccess",
  "--skipLibCheck",
  "false",
  "--target",
  "es2022",
];
const PROJECTS = {
  nodenext: [
    ...["--module", "nodenext", "--lib", "es2022"],
    ...[
      "--types",
      "node",
      "--typeRoots",
      join(checkout, "node_modules/@types"),
    ],
    ...["typed.ts", "typed.cts"],
  ],
  bundler: [
    ...["--module", "esnext", "--moduleResolution", "bundler"],
    ...["--lib", "es2022,dom", "typed.ts"],
  ],
};

export function testTypes({ tarball, consumer }) {
  for (const [version, tsc] of [[7, TS_7], [5, TS_5]]) {
    for (const [name, flags] of Object.entries(PROJECTS)) {
      test(`TypeScript ${version} compiles a strict ${name} project`, () =>
        run(consumer, ["node", tsc, ...STRICT, ...flags]));
    }
  }

  // The package is ESM only; the tests above show that `require` has its types.
  test("@arethetypeswrong/cli has no complaint", () =>
    run(consumer, [tool(".bin/attw"), "--profile=esm-only", tarball]));
}
