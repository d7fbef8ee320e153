import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { read } from "@tinyts/utils/io";
import { after, differs, fails, gives, section } from "./_page.ts";

const TEXT = "1\n\n2\n";

/** Runs a check in a new folder, whose one file is `a.txt`. */
function withFile(check) {
  return async (run, variables) => {
    const dir = fs.mkdtempSync(join(tmpdir(), "from-scala-"));
    const file = join(dir, "a.txt");
    const base = pathToFileURL(join(dir, "mod.ts"));
    try {
      fs.writeFileSync(file, TEXT);
      await check(
        run,
        Object.assign(variables, { dir, file, output: file, base }),
      );
    } finally {
      fs.rmSync(dir, { recursive: true });
    }
  };
}

const writes = (expected, changes) =>
  withFile(
    after((_, { file }) => fs.readFileSync(file, "utf8"), expected, changes),
  );
const names = (paths) => [...paths].map((path) => basename(path));

section(
  "io",
  () => ({
    input: new Blob([TEXT]),
    parse: (line) => line ? Number(line) : undefined,
    into: Set,
    silent: true,
    text: "x",
    name: "a.txt",
    fallback: undefined,
  }),
  {
    "await read(input, { silent })": [
      gives(TEXT),
      gives("", { input: "no such file" }),
    ],
    "await readAll(input, { into, parse, silent })": [
      gives([1, 2]),
      differs(gives([["1"], [], ["2"]], { parse: (line) => [...line] })),
      differs(fails(Error, { parse: (line) => JSON.parse(line) })),
    ],
    "await readAll(file, { parse: noParsing, into })": withFile(
      gives(["1", "", "2"]),
    ),
    "readingAll(input, { parse })": gives([1, 2]),
    "await write(output, text, { newline })": writes("x\n", { newline: true }),
    "await writeAll(output, values, { pre, sep, post })": writes("[1,2]", {
      values: [1, 2],
      pre: "[",
      sep: ",",
      post: "]",
    }),
    "await listPaths(dir)": withFile(after(names, ["a.txt"])),
    "await readPaths(dir, { into })": withFile(
      after((paths, { file }) => paths.has(file), true),
    ),
    "await findResource(base, name, { fallback })": withFile(
      after((url) => read(url), TEXT),
    ),
    "await findResourceAsStream(base, name, { fallback })": withFile(
      after((stream) => read(stream), TEXT),
    ),
    "await read(input)": [
      gives("x", { input: new URL("data:,x") }),
      differs(fails(Error, { input: "data:,x" })),
    ],
    "await write(output, text)": writes("x"),
  },
);
