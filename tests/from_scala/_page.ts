// Runs the code in the tables of docs/from_scala.md, as it is written there.
//
// To add rows, put them under a heading of the page, and call `section` with
// that heading in any test file of this folder.
import { readFileSync } from "node:fs";
import { assert, assertEquals, assertRejects } from "@std/assert";
import * as library from "@tinyts/utils";

const AsyncFunction = (async () => {}).constructor;

/** From each heading to the rows under it. */
export const tables = new Map(
  readFileSync("docs/from_scala.md", "utf8").split(/^#+ /m).map((part) => {
    const [heading, ...lines] = part.split("\n");
    const rows = lines.filter((line) => line.startsWith("|"))
      .filter((line) => !/^\| (Scala +\||-+ \|)/.test(line));
    return [heading, rows.map(parseRow)];
  }).filter(([, rows]) => rows.length > 0),
);

function parseRow(line) {
  const [, scala, typescript, difference] = line.split(/(?<!\\)\|/)
    .map((cell) => cell.trim().replaceAll("\\|", "|"));
  // Code that holds a backtick is between two of them.
  const spellings = [...typescript.matchAll(/(``?)(.+?)\1(?!`)/g)]
    .map((match) => match[2].trim());
  return { scala, spellings, difference };
}

/**
 * Tests the rows under `heading`. `checks` has a check, or an array of them,
 * for each piece of code in the second column. That code sees the library's
 * names and those of `makeVariables()`, which is called anew for each check.
 *
 * A check is `(run, variables) => ...`, where `run(changes)` runs the code, with
 * some variables changed, and gives a promise of its value. The functions below
 * make the common ones. A row that tells of a difference needs one marked by
 * `differs`.
 */
export function section(heading, makeVariables, checks) {
  const rows = tables.get(heading) ?? [];
  const checksOf = (spelling) => [checks[spelling] ?? []].flat();

  Deno.test(`${heading}: the page and the checks have the same code`, () => {
    assertEquals(
      [...new Set(rows.flatMap((row) => row.spellings))].sort(),
      Object.keys(checks).sort(),
    );
  });

  for (const { scala, spellings, difference } of rows) {
    Deno.test(`${heading}: ${scala}`, async () => {
      const all = spellings.flatMap(checksOf);
      assert(all.length > 0, "The row has no check");
      assertEquals(
        all.some((check) => check.differs),
        Boolean(difference),
        "A difference must be both told and checked",
      );
      for (const spelling of spellings) {
        for (const check of checksOf(spelling)) {
          await runCheck(spelling, check, makeVariables());
        }
      }
    });
  }
}

async function runCheck(spelling, check, variables) {
  const code = new AsyncFunction("$", `with ($) return (${spelling});`);
  let hasRun = false;
  function run(changes) {
    hasRun = true;
    Object.assign(variables, changes);
    return code(Object.setPrototypeOf(variables, { ...library }));
  }
  try {
    await check(run, variables);
    assert(hasRun, "The check did not run the code");
  } catch (cause) {
    throw new Error(`${spelling}: ${cause.message}`, { cause });
  }
}

/** The value, with every iterable but a string or an option as an array. */
async function plain(value) {
  const isSequence = typeof value === "object" && value !== null &&
    !("isDefined" in value) &&
    (Symbol.iterator in value || Symbol.asyncIterator in value);
  if (!isSequence) return value;
  const elements = [];
  for await (const element of value) elements.push(await plain(element));
  return elements;
}

/** Checks what `look(value, variables)` gives once the code has run. */
export function after(look, expected, changes) {
  return async (run, variables) => {
    const seen = await look(await run(changes), variables);
    assertEquals(await plain(seen), expected);
  };
}

/** Checks the value of the code. */
export function gives(expected, changes) {
  return after((value) => value, expected, changes);
}

/** Checks the first elements of an endless value. */
export function begins(expected, changes) {
  const first = (xs) => library.LazyList.from(xs).take(expected.length);
  return after(first, expected, changes);
}

/** Checks a variable once the code has run. */
export function leaves(name, expected, changes) {
  return after((_, variables) => variables[name], expected, changes);
}

/** Checks that the code, or reading its value, throws. */
export function fails(errorClass, changes) {
  return (run) => assertRejects(() => run(changes).then(plain), errorClass);
}

/** Marks a check whose result is not Scala's. */
export function differs(check) {
  return Object.assign((...args) => check(...args), { differs: true });
}
