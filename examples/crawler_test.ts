import { assertEquals, assertLess, assertMatch } from "@std/assert";
import { readingAll } from "@tinyts/utils/io";

const file = new URL("./crawler.ts", import.meta.url);

/** `onProgress` gets each line of the progress bar, and may signal the crawler. */
async function crawl(
  onProgress: (line: string, child: Deno.ChildProcess) => void,
) {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-q", "--allow-net=127.0.0.1", file.href],
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const stdout = new Response(child.stdout).text();
  for await (const line of readingAll(child.stderr)) {
    if (line.startsWith("Listening")) continue;
    assertMatch(line, /^\d+\/\d+/);
    onProgress(line, child);
  }
  assertEquals((await child.status).code, 0);
  return await stdout;
}

Deno.test("the crawler gets past slow and busy pages, and names the broken one", async () => {
  assertMatch(await crawl(() => {}), /^Found 60 pages.\n\S+\/13: HTTP 500\n$/);
});

Deno.test("Ctrl-C stops the crawler, which says how far it got", async () => {
  const stdout = await crawl((line, child) =>
    line.startsWith("1/1") && child.kill("SIGINT")
  );
  assertMatch(stdout, /^Interrupted: Ctrl-C\nFound \d+ pages/);
});

Deno.test("the crawler is short", () => {
  assertLess(Deno.readTextFileSync(file).split("\n").length, 60);
});
