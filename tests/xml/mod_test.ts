import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { assert, assertEquals } from "@std/assert";
import * as root from "@tinyts/utils";
import * as area from "@tinyts/utils/xml";

Deno.test("xml exports exactly its public names", () => {
  assertEquals(Object.keys(area).sort(), [
    "Attributes",
    "EName",
    "Elem",
    "QName",
    "Scope",
    "XmlDocument",
    "XmlError",
    "cdata",
    "comment",
    "elem",
    "emptyElem",
    "entityRef",
    "isName",
    "parseXml",
    "printXml",
    "processingInstruction",
    "readXml",
    "readingElements",
    "readingEvents",
    "text",
    "textElem",
    "writeXml",
    "xml",
    "xmlDocument",
  ]);
});

Deno.test("the root exports none of it, and loads none of it", () => {
  assertEquals(Object.keys(area).filter((name) => name in root), []);
  const loaded = new Set(["mod.ts"]);
  for (const file of loaded) {
    const code = readFileSync(file, "utf8").replace(/^\s*(\*|\/\/).*/gm, "");
    for (const [, path] of code.matchAll(/(?:from |import[ (])"(\.[^"]+)"/g)) {
      loaded.add(posix.join(posix.dirname(file), path));
    }
  }
  assert(loaded.has("io/decoder.ts"));
  assertEquals([...loaded].filter((file) => file.startsWith("xml/")), []);
});
