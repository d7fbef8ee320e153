import { assert, assertEquals } from "@std/assert";
import * as lang from "@tinyts/utils/lang";

Deno.test("each error is named after its class, but for InterruptedError", () => {
  const names = Object.keys(lang).filter((name) => name.endsWith("Error"));
  assertEquals(names.length, 9);
  for (const name of names) {
    const error = new lang[name]("text", { cause: 1 });
    assert(error instanceof Error);
    assertEquals(
      [error.name, error.message, error.cause],
      [name === "InterruptedError" ? "AbortError" : name, "text", 1],
    );
  }
});
