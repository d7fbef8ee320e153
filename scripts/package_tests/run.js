// Tests the package as its users get it, in folders outside the checkout.
//
// Usage: node scripts/package_tests/run.js [folder]
//
// `folder` holds a built package: the root after `npm run prepare` (the default),
// or npm/ after `deno task build:npm`. Needs `npm ci` in this folder, and the
// runtimes of scripts/runtimes.sh.
import { resolve } from "node:path";
import process from "node:process";
import { describe } from "node:test";
import { testContents } from "./contents.js";
import { testDeepEquality } from "./deep_equality.js";
import { testFakeTimers } from "./fake_timers.js";
import { installTarball, testGitInstall, testRuntimes } from "./installs.js";
import { testJsr } from "./jsr.js";
import { testLoading } from "./loading.js";
import { testOldestRuntimes } from "./oldest_runtimes.js";
import { checkout } from "./support.js";
import { testTypes } from "./types.js";
import { testUnsupportedRuntimes } from "./unsupported_runtimes.js";

const installed = await installTarball(resolve(process.argv[2] ?? checkout));

describe("package", { concurrency: 2 }, () => {
  testGitInstall();
  testJsr();
  testRuntimes(installed);
  testOldestRuntimes(installed);
  testContents(installed);
  testLoading(installed);
  testUnsupportedRuntimes(installed);
  testTypes(installed);
  testFakeTimers(installed);
  testDeepEquality(installed);
});
