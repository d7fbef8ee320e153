// The examples of the manual run by `deno test --doc`. This checks the rest.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { assertEquals, assertGreater, assertLessOrEqual } from "@std/assert";

const text = (path) => readFileSync(path, "utf8");
const all = (source, pattern) => [...source.matchAll(pattern)].map((m) => m[1]);
const docs = readdirSync("docs").filter((name) => name.endsWith(".md"));
const pages = ["README.md", "CONTRIBUTING.md", ...docs.map((n) => `docs/${n}`)];

Deno.test("every export, types too, is in the manual", () => {
  const reference = docs
    .filter((name) => !["design.md", "from_scala.md"].includes(name));
  const words = new Set(
    reference.flatMap((n) => text(`docs/${n}`).split(/\W/)),
  );
  const names = Object.values(JSON.parse(text("deno.json")).exports)
    .flatMap((entry) => all(text(entry), /^export (?:type )?\{([^}]*)\}/gm))
    .flatMap((list) => all(list, /(\w+)\s*(?:,|$)/g));
  assertGreater(names.length, 150);
  assertEquals(names.filter((name) => !words.has(name)), []);
});

Deno.test("no code block is kept from running", () => {
  for (const page of pages) {
    const kinds = all(text(page), /^\s*```(.+)/gm);
    assertEquals(
      kinds.filter((kind) => !["ts", "sh"].includes(kind)),
      [],
      page,
    );
  }
});

Deno.test("every command in a shell block is one that CI runs", () => {
  const ci = text(".ci/run").replaceAll(/ --(quiet|silent)/g, "");
  for (const page of pages) {
    const commands = all(text(page), /^```sh\n([^`]*)/gm)
      .flatMap((block) => block.trim().split("\n"))
      .map((line) => line.replace(/\s+#.*/, ""));
    assertEquals(commands.filter((line) => !ci.includes(line)), [], page);
  }
});

Deno.test("every link between pages leads somewhere", () => {
  const anchors = (page) =>
    all(text(page), /^#+ (.*)/gm).map((heading) =>
      heading.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-")
    );
  for (const page of pages) {
    const prose = text(page).replace(/```[^]*?```|`[^`]*`/g, "");
    const broken = all(prose, /\]\((?!https?:)([^)]+)\)/g).filter((link) => {
      const [path, anchor] = link.split("#");
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(target) || anchor && !anchors(target).includes(anchor);
    });
    assertEquals(broken, [], page);
  }
});

Deno.test("the README is short, and lists every page", () => {
  const readme = text("README.md");
  assertLessOrEqual(readme.trimEnd().split("\n").length, 150);
  assertEquals(docs.filter((name) => !readme.includes(`(docs/${name})`)), []);
});

Deno.test("the README's ratios are those of the benchmark", () => {
  const ratios = (page) =>
    text(page).split("\n").map((row) => all(row, /\| ([\d.]+×)/g).join(" "));
  const headlines = ratios("README.md").filter(Boolean);
  const measured = ratios("docs/performance.md").join("\n");
  assertGreater(headlines.length, 4);
  assertEquals(headlines.filter((row) => !measured.includes(row)), []);
});
