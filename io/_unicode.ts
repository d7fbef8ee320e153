// Ways to read UTF-8 and UTF-16 that are several times faster than a `TextDecoder`
// with `stream` and `fatal`.
import { builtin } from "../_core/runtime.ts";

export interface Shortcut {
  endOfWholeCharacters(bytes: Uint8Array): number;
  /** Gives `undefined` if the bytes may not be valid. */
  decode(bytes: Uint8Array): string | undefined;
}

export function shortcutFor(encoding: string): Shortcut | undefined {
  if (encoding === "utf-8") return utf8();
  if (encoding.startsWith("utf-16")) return utf16(encoding === "utf-16be");
}

function utf8(): Shortcut {
  const lenient = new TextDecoder("utf-8", { ignoreBOM: true });
  return {
    endOfWholeCharacters(bytes) {
      for (let back = 1; back <= 3; back++) {
        const byte = bytes[bytes.length - back] ?? 0;
        if (byte < 0x80) break;
        // The leading ones of a first byte count the bytes of its character.
        if (Math.clz32(~byte << 24) > back) return bytes.length - back;
        if (byte >= 0xc0) break;
      }
      return bytes.length;
    },
    decode(bytes) {
      const text = lenient.decode(bytes);
      return text.includes("\ufffd") ? undefined : text;
    },
  };
}

function utf16(isBigEndian: boolean): Shortcut | undefined {
  const Buffer = builtin("node:buffer")?.Buffer;
  // A browser has no `Buffer`.
  return Buffer && {
    endOfWholeCharacters(bytes) {
      const end = bytes.length - bytes.length % 2;
      const upperByte = bytes[end - (isBigEndian ? 2 : 1)] ?? 0;
      const startsPair = upperByte >= 0xd8 && upperByte <= 0xdb;
      return startsPair ? end - 2 : end;
    },
    decode(bytes) {
      if (bytes.length % 2 === 1) return undefined;
      const view = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
      const littleEndian = isBigEndian ? Buffer.from(view).swap16() : view;
      const text = littleEndian.toString("utf16le");
      return text.isWellFormed() ? text : undefined;
    },
  };
}
