// Checks that programs written against the release still work: its own tests
// and the types of its examples, taken from git history, meet today's source.
//
// Usage: deno task test:released [part of a test file's path ...]
//
// The mixed tree stays in tmp/released, where a failure can be looked into.
import { LEFT_OUT } from "./left_out.ts";
import { lostNames, namesIn } from "./names.ts";
import { checkOut, filesIn, hasCommit, swapLibrary } from "./tree.ts";

const RELEASE = "4c3f7f282b2341cc7c1ac3ae5b8b1b829ed94a00";
const TREE = "tmp/released";

const TYPE_EXAMPLES = /_inferred_types\.ts$|consumer\/typed\.c?ts$|^examples\//;
const TESTS = /^(tests|examples)\/.*_test\.ts$/;
const PAGES = /\.md$/;

const failed: string[] = [];

function report(check: string, problems: string[]) {
  console.log(`${check}: ${problems.length === 0 ? "ok" : "FAILED"}`);
  for (const problem of problems) console.log(`  ${problem}`);
  if (problems.length > 0) failed.push(check);
}

async function runOn(check: string, args: string[], files: string[]) {
  if (files.length === 0) return;
  const { success, stdout } = await new Deno.Command(Deno.execPath(), {
    args: [...args, "--quiet", ...files],
    cwd: TREE,
    stderr: "inherit",
  }).output();
  // Off a terminal, the dot reporter gives each test a line of its own.
  const text = new TextDecoder().decode(stdout).replace(/^[.,!]?\n/gm, "");
  if (text !== "") console.log(text.trimEnd());
  const problems = success ? [] : [`See what deno ${args[0]} printed above`];
  report(`${check} (${files.length} files)`, problems);
}

if (!await hasCommit(RELEASE)) {
  console.log(
    `NOT CHECKED: this clone has no history back to the release, ${RELEASE}.` +
      "\nIn a shallow clone, `git fetch --unshallow` gets it.",
  );
  // The workflow asks for the history, so there its absence is a fault.
  Deno.exit(Deno.env.has("GITHUB_ACTIONS") ? 1 : 0);
}

await checkOut(RELEASE, TREE);
const releasedNames = await namesIn(TREE);
swapLibrary(TREE);

const files = filesIn(TREE);
const chosen = (kind: RegExp) =>
  files.filter((file) =>
    kind.test(file) &&
    (Deno.args.length === 0 || Deno.args.some((part) => file.includes(part)))
  );
if ([TYPE_EXAMPLES, PAGES, TESTS].flatMap(chosen).length === 0) {
  throw new Error(`No released test matches ${Deno.args.join(" ")}`);
}

report(
  `Names of ${releasedNames.size} entry points`,
  lostNames(releasedNames, await namesIn(TREE)),
);
report(
  `Files of the ${LEFT_OUT.length} tests that are left out`,
  LEFT_OUT.filter(({ file }) => !TESTS.test(file) || !files.includes(file))
    .map(({ file }) => `The release has no test file ${file}`),
);
await runOn("Type examples", ["check"], chosen(TYPE_EXAMPLES));
await runOn("Types of doc examples", ["check", "--doc-only"], chosen(PAGES));
const preload = `--preload=${import.meta.resolve("./leave_out.ts")}`;
const test = ["test", "-A", "--no-check", "--reporter=dot", preload];
await runOn("Tests", test, chosen(TESTS));

if (failed.length > 0) {
  console.log(`\nThe release's contract is broken: ${failed.join("; ")}`);
  Deno.exit(1);
}
