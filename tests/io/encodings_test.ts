import { gzipSync } from "node:zlib";
import {
  assert,
  assertEquals,
  assertInstanceOf,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import * as fc from "fast-check";
import {
  noParsing,
  read,
  readAll,
  readingAll,
  write,
  writeAll,
} from "@tinyts/utils/io";
import {
  bytes,
  everyChunking,
  scratch,
  streamOf,
  utf16be,
  utf16le,
} from "./_support.ts";

const WIDE = ["a", "", "é€😀", "\ufffd"];
const latin1 = (text) => Uint8Array.from(text, (c) => c.charCodeAt(0));
const legacy = (line) => (text) => latin1(text.replaceAll(/[^\r\n]+/g, line));

// Each has its name, its lines, its bytes for a text, and the option to give.
const FORMS = [
  ["UTF-8", WIDE, bytes],
  ["marked UTF-8", WIDE, (text) => bytes("\ufeff" + text)],
  ["marked UTF-16LE", WIDE, (text) => utf16le("\ufeff" + text)],
  ["marked UTF-16BE", WIDE, (text) => utf16be("\ufeff" + text)],
  ["a mark against the option", WIDE, (t) => bytes("\ufeff" + t), "latin1"],
  [
    "a mark against the byte order",
    WIDE,
    (t) => utf16be("\ufeff" + t),
    "utf-16",
  ],
  ["gzipped UTF-16", WIDE, (text) => gzipSync(utf16le("\ufeff" + text))],
  ["UTF-16LE", WIDE, utf16le, "utf-16le"],
  ["UTF-16BE", WIDE, utf16be, "UTF-16BE"],
  ["windows-1252", ["“€é”", "“€é”"], legacy("\x93\x80\xe9\x94"), "cp1252"],
  ["windows-1251", ["Да", "Да"], legacy("\xc4\xe0"), "windows-1251"],
  ["Mac Roman", ["é", "é"], legacy("\x8e"), "macintosh"],
  ["Shift JIS", ["表a", "表a"], legacy("\x95\x5ca"), "shift_jis"],
  ["GB 18030", ["中😀", "中😀"], legacy("\xd6\xd0\x94\x39\xfc\x36"), "gb18030"],
  ["EUC-KR", ["가", "가"], legacy("\xb0\xa1"), "euc-kr"],
  ["ISO-2022-JP", ["あ", "あ"], legacy('\x1b$B$"\x1b(B'), "iso-2022-jp"],
];

for (const [name, lines, encode, encoding] of FORMS) {
  Deno.test(`${name}: each line end, at every chunk boundary`, async () => {
    for (const end of ["\n", "\r\n", "\r"]) {
      for (const text of [lines.join(end), lines.join(end) + end]) {
        for (const stream of everyChunking(encode(text))) {
          const options = { encoding, parse: noParsing };
          assertEquals(await readAll(stream, options), lines);
        }
        for (const stream of everyChunking(encode(text))) {
          assertEquals(await read(stream, { encoding }), text);
        }
      }
    }
  });
}

Deno.test("line ends may be mixed, and no other character ends a line", async () => {
  const text = "a\r\r\nb\n\rc\u2028\x85\f\vd\n\n";
  for (const stream of everyChunking(bytes(text))) {
    assertEquals(
      await readAll(stream, { parse: noParsing }),
      ["a", "", "b", "", "c\u2028\x85\f\vd", ""],
    );
  }
});

Deno.test("the start of a mark, a lone NUL and a run of them are text", async () => {
  const texts = ["P", "PK", "\x1f", "\0", "\ufefc", "a\0b", "one\0two\0"];
  for (const text of [...texts, "log\n\0\0\0\0\0more\n", "a\ufeff"]) {
    for (const stream of everyChunking(bytes(text))) {
      assertEquals(await read(stream), text);
    }
  }
});

async function assertFault(data, options, ...parts) {
  for (const call of [read, readAll]) {
    for (const stream of everyChunking(data)) {
      const { message } = await assertRejects(() => call(stream, options));
      for (const part of parts) assertStringIncludes(message, part);
    }
  }
}

Deno.test("bytes that are not UTF-8 are refused, with their line", async () => {
  const faults = [
    [0xe9, 0x0a],
    [0x80],
    [0xc0, 0xaf],
    [0xed, 0xa0, 0x80],
    [0xf0, 0x9f, 0x98],
    [0xff, 0xff, 0xff, 0xff],
  ];
  for (const fault of faults) {
    const data = bytes("\ufffdé\r\n\rcaf", fault);
    await assertFault(data, {}, "line 3 is not valid UTF-8", "encoding");
  }
});

Deno.test("a fault deep in a file names the file and the line", async () => {
  using folder = scratch();
  const path = folder.put(
    "a.csv",
    bytes("héllo\r\n".repeat(99_999), 0xe9, "\n"),
  );
  for (const call of [read, readAll]) {
    const error = await assertRejects(() => call(path), Error, path);
    assertStringIncludes(error.message, "line 100000 ");
    assertInstanceOf(error.cause, TypeError);
  }
  assertEquals(await readAll(path, { silent: true }), []);
});

Deno.test("readingAll gives every line before a fault", async () => {
  for (const stream of everyChunking(bytes("a\nb\nc", 0xe9, "\nd\n"))) {
    const seen = [];
    await assertRejects(async () => {
      for await (const line of readingAll(stream)) seen.push(line);
    });
    assertEquals(seen, ["a", "b"]);
  }
});

Deno.test("faults in other encodings are refused, with their line", async () => {
  const marked = ["line 2 is not valid UTF-16LE", "byte-order mark"];
  await assertFault(utf16le("\ufeff\ufffd\n\ud800a\nb"), {}, ...marked);
  await assertFault(bytes(utf16le("\ufeffa\nb"), 0x63), {}, ...marked);
  await assertFault(
    bytes("a\n", 0x95, 0x5c, "\n", 0x95, "\n"),
    { encoding: "shift_jis" },
    "line 3 is not valid SHIFT_JIS",
  );
});

Deno.test("UTF-16 is refused exactly at half a surrogate pair", async () => {
  // One of the two bytes of "Ø" is that of a first half.
  const units = ["\n", "Ø", "\ud7ff", "\ud800", "\udbff", "\udc00"];
  const extend = (texts) => texts.flatMap((t) => units.map((unit) => t + unit));
  for (const text of extend(extend(units))) {
    const half = text.search(/\p{Surrogate}/u);
    for (const encode of [utf16le, utf16be]) {
      const data = encode("\ufeff" + text);
      if (half >= 0) {
        const line = text.slice(0, half).split("\n").length;
        await assertFault(data, {}, `line ${line} is not valid UTF-16`);
        continue;
      }
      for (const stream of everyChunking(data)) {
        assertEquals(await read(stream), text);
      }
      assertEquals(data, encode("\ufeff" + text));
      const unaligned = Uint8Array.of(0, ...data).subarray(1);
      assertEquals(await read(unaligned), text);
    }
  }
});

Deno.test("a character that the runtime lacks is refused, not garbled", async () => {
  const cases = [["euc-kr", [0x81, 0x41], "갂"], ["big5", [0x88, 0x56], "Ā"]];
  for (const [encoding, data, text] of cases) {
    const result = await read(bytes(data), { encoding }).catch((e) =>
      e.message
    );
    assert(result === text || result.includes("line 1 is not valid"), result);
  }
});

Deno.test("UTF-16 without a mark is refused, in any script", async () => {
  const texts = [
    "id,name\r\n",
    "ab",
    "1",
    "Привет",
    "سلام",
    "あい\n",
    "あ\nい",
  ];
  for (const text of texts) {
    for (const data of [utf16le(text), utf16be(text)]) {
      await assertFault(data, {}, "looks like UTF-16", "encoding");
    }
  }
  await assertFault(utf16le("café"), {}, "line 1 looks like UTF-16");
  assertEquals(await read(utf16le("ab"), { encoding: "utf-8" }), "a\0b\0");
});

Deno.test("UTF-16 that PowerShell appended to UTF-8 is refused", async () => {
  const data = bytes("dist\nnode_modules\n", utf16le(".env\r\n"));
  await assertFault(data, {}, "line 3 looks like UTF-16");
});

Deno.test("UTF-32 and a workbook are refused by name", async () => {
  await assertFault(bytes([0xff, 0xfe, 0, 0, 97, 0, 0, 0]), {}, "UTF-32");
  await assertFault(bytes([0, 0, 0xfe, 0xff, 0, 0, 0, 97]), {}, "UTF-32");
  await assertFault(bytes("PK\x03\x04\x14\0"), { encoding: "latin1" }, ".xlsx");
});

Deno.test("what exports leave in a value stays as it is", async () => {
  const lines = [
    "name,city",
    "Zoë\0,Zürich\0",
    "\x1b[32mZoe\u0308\x1b[0m,\tMálaga\u00a0 ",
  ];
  for (const stream of everyChunking(bytes(lines.join("\r\n") + "\r\n"))) {
    assertEquals(await readAll(stream), lines);
  }
});

Deno.test("a table in a legacy code page is refused, then read with its encoding", async () => {
  for (
    const [encoding, letter] of [["windows-1252", [0xfc]], ["gbk", [
      0xa8,
      0xb9,
    ]]]
  ) {
    const data = bytes("city\r\nZ", letter, "rich\r\n");
    await assertFault(data, {}, "line 2 is not valid UTF-8");
    assertEquals(await readAll(data, { encoding }), ["city", "Zürich"]);
  }
});

Deno.test("odd file names are taken as they are", async () => {
  using folder = scratch();
  const names = [
    "a b",
    "-",
    "é",
    "e\u0301",
    "日本😀",
    "%41#?*[a]",
    "a\nb",
    "a\\b",
  ];
  for (
    const name of [...names, "plain.gz", " a ", "$(a)'\"", "n".repeat(255)]
  ) {
    await write(folder.path(name), name);
    assertEquals([folder.text(name), await read(folder.path(name))], [
      name,
      name,
    ]);
  }
});

const SEED = { seed: 20_261_221, numRuns: 150 };
const letter = fc.constantFrom(..."ab \té€😀\ufffd\u2028");
const line = fc.string({ unit: letter });

Deno.test("any chunking gives the same lines", async () => {
  const text = fc.string({
    unit: fc.oneof(letter, fc.constantFrom("\r", "\n")),
    maxLength: 60,
    size: "max",
  });
  const encoder = fc.constantFrom(
    ...FORMS.filter((form) => form[1] === WIDE && !form[3]).map((f) => f[2]),
  );
  const sizes = fc.array(fc.nat(9), { maxLength: 40, size: "max" });
  const property = async (text, encode, sizes) => {
    const data = encode(text);
    let start = 0;
    const chunks = sizes.map((size) => data.subarray(start, start += size));
    const stream = streamOf([...chunks, data.subarray(start)]);
    const expected = Array.from(
      text.matchAll(/([^\r\n]*)(?:\r\n|\r|\n)|([^\r\n]+)$/g),
      (match) => match[1] ?? match[2],
    );
    assertEquals(await readAll(stream, { parse: noParsing }), expected);
  };
  await fc.assert(fc.asyncProperty(text, encoder, sizes, property), SEED);
});

Deno.test("writing then reading is the identity", async () => {
  using folder = scratch();
  const path = folder.path("file");
  const text = fc.string({
    unit: fc.oneof(
      letter,
      fc.string({ unit: "grapheme" }),
      fc.constantFrom("\r", "\n"),
    ),
  });
  const property = async (text, lines) => {
    await write(path, text);
    assertEquals(await read(path), text);
    await writeAll(path, lines);
    assertEquals(await readAll(path, { parse: noParsing }), lines);
  };
  await fc.assert(fc.asyncProperty(text, fc.array(line), property), SEED);
});

Deno.test("every runtime gives the Encoding Standard's result", async () => {
  const cases = [
    ["gbk", [0xa2, 0xe3, 0xa8, 0xbf, 0x94, 0x39, 0xfc, 0x36], "€ǹ😀"],
    ["big5", [0xf9, 0xfe], "\uffed"],
    ["koi8-u", [0xae, 0xbe, 0xa4], "ўЎє"],
    ["shift_jis", [0x1a, 0x95, 0x5c, 0x1c, 0x7f], "\x1a表\x1c\x7f"],
    ["ibm866", [0x1a, 0x80, 0x1c, 0x7f], "\x1aА\x1c\x7f"],
  ];
  for (const [encoding, data, text] of cases) {
    for (const stream of everyChunking(bytes(data))) {
      assertEquals(await read(stream, { encoding }), text);
    }
  }
  const faults = {
    "gbk": [0xff],
    "big5": [0x80],
    "euc-jp": [0x8e, 0xe0],
    "windows-949": [0xfe, 0xfe],
    "windows-874": [0xdb],
    "windows-1253": [0xaa],
  };
  for (const [encoding, data] of Object.entries(faults)) {
    await assertFault(bytes("a\n", data), { encoding }, "line 2 is not valid");
  }
});

Deno.test("ISO-2022-JP is not taken for UTF-8, and a terminal's log is", async () => {
  for (const shift of ["\x1b$B", "\x1b$@"]) {
    const mail = `To: a\n${shift}$"\x1b(B\n`;
    await assertFault(
      bytes(mail),
      {},
      "line 2 looks like ISO-2022-JP",
      "encoding",
    );
    assertEquals(await read(bytes(mail), { encoding: "utf-8" }), mail);
  }
  for (
    const log of ["\x1b[1m$B\x1b(B\x1b[m\x1b]0;$@\x07", "é and then \x1b$B"]
  ) {
    for (const stream of everyChunking(bytes(log))) {
      assertEquals(await read(stream), log);
    }
  }
});
