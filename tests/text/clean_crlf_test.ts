import { assertEquals, assertThrows } from "@std/assert";
import { cleanCRLF, IllegalArgumentError } from "@tinyts/utils";

Deno.test("cleanCRLF changes every CRLF and nothing else", () => {
  assertEquals(cleanCRLF("a\r\n\r\nb\rc\n\rd\r\r\n"), "a\n\nb\rc\n\rd\r\n");
  assertThrows(() => cleanCRLF(null), IllegalArgumentError, "text must");
});
