import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { readingAll } from "@tinyts/utils/io";

/** Runs the demo on a new folder. `onLine` may signal it. */
async function demo(
  fill: (folder: string) => void,
  onLine?: (line: string, child: Deno.ChildProcess) => void,
) {
  const folder = Deno.makeTempDirSync();
  try {
    fill(folder);
    const child = new Deno.Command(Deno.execPath(), {
      args: ["run", "-qR", import.meta.resolve("./demo.ts"), `${folder}/in`],
      stdout: "piped",
      stderr: "piped",
    }).spawn();
    const stderr = new Response(child.stderr).text();
    let stdout = "";
    for await (const line of readingAll(child.stdout)) {
      stdout += `${line}\n`;
      onLine?.(line, child);
    }
    assertEquals(await stderr, "");
    return { code: (await child.status).code, stdout };
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

Deno.test("the demo hashes what it can read, and stops both loops", async () => {
  const { code, stdout } = await demo((folder) => {
    Deno.mkdirSync(`${folder}/in/100%s`, { recursive: true });
    Deno.writeTextFileSync(`${folder}/in/100%s/abc.txt`, "abc");
    Deno.symlinkSync("nowhere", `${folder}/in/0-dangling`);
  });
  assertEquals(code, 0);
  assertMatch(stdout, /thread-1 at [\d:.]+: ba7816bf8f01 .*100%s.abc\.txt/);
  assertMatch(stdout, /cannot read .*0-dangling/);
  assertMatch(stdout, /Hashed 1 file in .*; 1 unreadable/);
  assertMatch(stdout, /runaway loop: Time limit of 0.25 seconds/);
  assertMatch(stdout, /[\d.]+ times the speed of one thread/);
  assertMatch(stdout, /runaway call: Time limit .* thread "[^"]+"\.\n/);
  assertMatch(
    stdout,
    /Deadlock:\n.*"rent" waits on .*"bob", held by .*"refund"/,
  );
});

Deno.test("Ctrl-C stops the demo, which says how far it got", async () => {
  const { code, stdout } = await demo((folder) => {
    Deno.mkdirSync(`${folder}/in`);
    Deno.writeTextFileSync(`${folder}/in/huge`, "");
    Deno.truncateSync(`${folder}/in/huge`, 2 ** 36);
    Deno.writeTextFileSync(`${folder}/in/small`, "abc");
  }, (line, child) => line.endsWith("small") && child.kill("SIGINT"));
  assertEquals(code, 130);
  assertStringIncludes(stdout, "Interrupted: Ctrl-C, after 1 file.");
});

Deno.test("the demo names a folder that is missing", async () => {
  const { code, stdout } = await demo(() => {});
  assertEquals(code, 1);
  assertMatch(stdout, /Cannot list .*in\b/);
});
