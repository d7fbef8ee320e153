import { assertRejects } from "@std/assert";
import { write } from "@tinyts/utils/io";

Deno.test("a write into a missing folder says that none is created", async () => {
  const writing = () => write("no such folder/file", "text");
  await assertRejects(writing, Error, "writing does not create folders");
});
