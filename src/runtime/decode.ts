import type { ParseError, ParseOptions } from "./result.js";

/** The text, or as much of it as comes before a fault of some `kind`. */
export interface Decoded {
  text: string;
  kind?: ParseError["kind"];
  fault?: string;
}

interface Decoder {
  encoding: string;
  decode(bytes: Uint8Array, options?: { stream: boolean }): string;
}

/**
 * Characters that the WHATWG standard never gives, and Node does: mostly controls and private characters, for
 * bytes that its tables lack. They are refused, since the right ones would take tables too large to carry.
 */
const MISREAD: Record<string, RegExp> = {
  big5: /[\x80-\x9f\ue000-\uf8ff▓]/,
  "euc-kr": /[\x80-\x9f\ue000-\uf8ff]/,
  "euc-jp": /[\x80-\x9f¢£¬]/,
  "koi8-u": /[╝╬]/,
  "windows-874": /[\ue000-\uf8ff]/,
  "windows-1253": /ª/,
};

/** How UTF-32 starts, one character to a byte: with a mark, or with two ASCII characters. */
const UTF_32 = /^(\xff\xfe\0\0|\0\0\xfe\xff|([^\0]\0\0\0){2}|(\0\0\0[^\0]){2})/;

/** How hosts say that a string cannot be made. */
const TOO_LONG = /too long|longer than|string length|allocation size|out of memory/i;

/** A decoder that gives the text of the WHATWG standard or throws, and keeps a byte-order mark. */
export function strictDecoder(label: string): Decoder {
  if (label === "binary") return { encoding: label, decode: byteForByte };
  let host: Decoder;
  try {
    // Through Reflect, so that this type-checks with neither DOM nor Node types.
    host = new (Reflect.get(globalThis, "TextDecoder"))(label, { fatal: true, ignoreBOM: true });
  } catch {
    throw new TypeError(`Unknown encoding "${label}": use a TextDecoder label, or "binary"`);
  }
  const { encoding } = host;
  // The standard has one decoder for both. Node's own for GBK is older.
  if (encoding === "gbk") return strictDecoder("gb18030");
  // In these two, Node puts three control characters in each other's places.
  const controls = /ibm866|shift_jis/.test(encoding) && host.decode(Uint8Array.of(0x1a, 0x1c, 0x7f));
  return {
    encoding,
    decode(bytes, options) {
      // Some Node releases decode Windows-1252 as Latin-1, unless they are told to stream.
      const text = host.decode(bytes, encoding === "windows-1252" ? { stream: true } : options);
      if (MISREAD[encoding]?.test(text)) throw new TypeError();
      return controls
        ? text.replace(/[\x1a\x1c\x7f]/g, (char) => "\x1a\x1c\x7f"[controls.indexOf(char)]!)
        : text;
    },
  };
}

function byteForByte(bytes: Uint8Array): string {
  let text = "";
  for (let i = 0; i < bytes.length; i += 8192)
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(i, i + 8192));
  return text;
}

/** The encoding that the first bytes and the `encoding` option call for, or why there is none. */
export function chooseEncoding(bytes: Uint8Array, asked?: string): { label: string } | { fault: string } {
  if (asked === "binary") return { label: asked };
  const head = byteForByte(bytes.subarray(0, 8));
  if (UTF_32.test(head)) return { fault: "this looks like UTF-32: save it as UTF-8" };
  // A mark is evidence, so it outranks the option, as it does in a browser.
  if (/^\xef\xbb\xbf/.test(head)) return { label: "utf-8" };
  if (/^(\xff\xfe|\xfe\xff)/.test(head)) {
    // Some formats allow nothing but UTF-8, though, and asking for it by name is the way to insist.
    if (asked && strictDecoder(asked).encoding === "utf-8")
      return { fault: `this is UTF-16, by its byte-order mark, but the option encoding is "${asked}"` };
    return { label: bytes[0] === 0xff ? "utf-16le" : "utf-16be" };
  }
  const guess = asked === undefined && unmarkedUtf16(bytes.subarray(0, 512));
  if (!guess) return { label: asked ?? "utf-8" };
  return { fault: `this looks like UTF-16 with no byte-order mark: pass the option encoding: "${guess}"` };
}

/** In UTF-16 every other byte of an ASCII character is zero, which is valid UTF-8 and would be misread. */
function unmarkedUtf16(head: Uint8Array): string | false {
  let little = 0;
  let big = 0;
  for (let i = 1; i < head.length; i += 2) {
    if (head[i - 1] && !head[i]) little++;
    if (head[i] && !head[i - 1]) big++;
  }
  const most = Math.max(little, big);
  // Zeros on both sides are separators, as in the output of `find -print0`.
  if (!most || Math.min(little, big) * 4 > most) return false;
  // Text in other scripts has few zeros, but then it is rarely valid UTF-8 either.
  const hasMany = most > 1 && most * (head.length > 33 ? 16 : 4) >= head.length - 1;
  return (hasMany || !!decodeInSteps(head, "utf-8", true).fault) && (little > big ? "utf-16le" : "utf-16be");
}

/** The message for bytes that the encoding does not allow, or that the host has no character for. */
export function undecodable(encoding: string): string {
  const advice =
    encoding === "utf-8" ? 'a legacy encoding, such as encoding: "windows-1252"' : "another encoding";
  const where = /^utf/.test(encoding) ? "" : " to this host's TextDecoder";
  return `these bytes are not valid ${encoding.toUpperCase()}${where}: the file may need the option for ${advice}`;
}

/**
 * The text up to the first bad byte. A decoder does not say where that is, so this starts again with
 * smaller steps from `slowFrom`, the last good place. Node also needs steps for UTF-16 of 256 MB and more.
 */
function decodeInSteps(
  bytes: Uint8Array,
  label: string,
  goesOn = false,
  size = 2 ** 31,
  slowFrom = 0,
): Decoded {
  const decoder = strictDecoder(label);
  let text = "";
  let at = 0;
  try {
    for (let step; at < bytes.length; at += step) {
      step = at < slowFrom ? 8192 : size;
      text += decoder.decode(bytes.subarray(at, at + step), { stream: goesOn || at + step < bytes.length });
    }
    return { text };
  } catch (error) {
    if (TOO_LONG.test(String(error))) {
      const fault = "the input is larger than the longest string: read it with chervil/stream";
      return { text: "", kind: "limit", fault };
    }
    return size > 1
      ? decodeInSteps(bytes, label, goesOn, size > 8192 ? 8192 : 1, at)
      : { text, kind: "encoding", fault: undecodable(decoder.encoding) };
  }
}

/** Bytes as text, by their byte-order mark or the `encoding` option, or else as UTF-8. */
export function decode(bytes: Uint8Array, options?: ParseOptions): Decoded {
  if (bytes?.BYTES_PER_ELEMENT !== 1) {
    throw new TypeError(`The input must be a string or a Uint8Array, not ${{}.toString.call(bytes)}`);
  }
  const choice = chooseEncoding(bytes, options?.encoding);
  if ("fault" in choice) return { text: "", kind: "encoding", ...choice };
  const decoded = decodeInSteps(bytes, choice.label);
  if (!options?.keepBom && decoded.text[0] === "\ufeff") decoded.text = decoded.text.slice(1);
  return decoded;
}
