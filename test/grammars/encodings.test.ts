import { anyChar } from "chervil";
import { describe, expect, test } from "vitest";
import { cut, outcome } from "../stream/support.js";
import { engines, errorOf } from "./engines.js";
import { SAMPLES } from "./samples.js";

const utf8 = (text) => Buffer.from(text);
const utf16le = (text) => Buffer.from(text, "utf16le");
const utf16be = (text) => utf16le(text).swap16();
const utf32le = (text) => Buffer.from(Uint32Array.from(text, (char) => char.codePointAt(0)).buffer);
const windows1252 = (text) => Buffer.from(text.replace("€", "\x80"), "latin1");

describe.each(["json", "toml", "csv"])("a %s file", async (name) => {
  const parser = (await engines(name))[name];
  const [text] = SAMPLES[name];
  const marked = `\ufeff${text}`;

  test.each([
    ["as UTF-8", utf8(text)],
    ["with a byte-order mark", utf8(marked)],
    ["as a string with a byte-order mark", marked],
    ["as UTF-16LE", utf16le(marked)],
    ["as UTF-16BE", utf16be(marked)],
    ["as UTF-16 with no mark, when told", utf16be(text), "utf-16be"],
    ["as Windows-1252, when told", windows1252(text), "windows-1252"],
    ["with a mark that outranks the option", utf8(marked), "latin1"],
    ["with CRLF", utf8(text.replaceAll("\n", "\r\n"))],
    ["with empty lines around it", `\r\n\n${text}\n\r\n`],
    ["with no last line end", text.trimEnd()],
    ["in part of a larger buffer", utf8(`xx${text}xx`).subarray(2, -2)],
  ])("%s gives the clean file's value", (_, input, encoding) => {
    expect(parser.parseOrThrow(input, { encoding })).toEqual(parser.parseOrThrow(text));
  });

  test.each([
    ["as Windows-1252", windows1252(text), 'encoding: "windows-1252"'],
    ["as UTF-16LE with no mark", utf16le(text), 'encoding: "utf-16le"'],
    ["as UTF-16BE with no mark", utf16be(text), 'encoding: "utf-16be"'],
    ["as UTF-16 cut short", utf16le(marked).subarray(0, -1), "not valid UTF-16LE"],
    ["as UTF-32", utf32le(marked), "UTF-32"],
    ["as UTF-32BE", utf32le(marked).swap32(), "UTF-32"],
    ["as UTF-32 with no mark", utf32le(text), "UTF-32"],
  ])("%s gets a message that names the cause", (_, bytes, cause) => {
    expect(errorOf(parser, bytes)).toMatchObject({
      kind: "encoding",
      message: expect.stringContaining(cause),
    });
  });

  test("as UTF-16 that the caller read as UTF-8 is refused, with the way out", () => {
    for (const bytes of [utf16le(marked), utf16le(text), utf16be(text)]) {
      expect(errorOf(parser, String(bytes)).message).toContain("pass the file's bytes");
    }
  });
});

describe("decoding", () => {
  const all = anyChar.many().text();

  test.each([0, 1, 8189, 8190, 8191, 8192, 20_000])("finds a bad byte after %i characters", (count) => {
    const good = `${"x".repeat(count)}€`;
    const inputs = [
      Buffer.concat([utf8(good), Buffer.of(0xe9), utf8("tail")]),
      Buffer.concat([utf8(good), Buffer.of(0xe2, 0x82)]),
      utf16le(`\ufeff${good}\ud800tail`),
    ];
    for (const bytes of inputs) {
      expect(errorOf(all, bytes)).toMatchObject({ kind: "encoding", offset: count + 1, column: count + 2 });
    }
  });

  test("knows UTF-16 with no mark in a script that has few zero bytes", () => {
    expect(errorOf(all, utf16le(`${"東京都".repeat(20)}\n`)).message).toContain('encoding: "utf-16le"');
  });

  test("does not take a stray NUL for UTF-16", () => {
    const text = `a\0${"é".repeat(300)}`;
    expect(all.parseOrThrow(utf8(`x${text}`))).toBe(`x${text}`);
  });

  test("refuses UTF-16 when UTF-8 is asked for by name", () => {
    const { error } = all.parse(utf16le("\ufeffa"), { encoding: "UTF8" });
    expect(error).toMatchObject({ kind: "encoding", message: expect.stringContaining("UTF-16") });
  });

  test.each([
    ["binary", [0xff, 0xfe, 0, 0x80], "\xff\xfe\0\x80"],
    ["latin1", [0x80, 0x9f, 0xe9], "€Ÿé"],
    ["latin1", [0xff, 0x81, 0x8e], "ÿ\x81Ž"],
    ["shift_jis", [0x93, 0x8c, 0x1a, 0x1c, 0x7f], "東\x1a\x1c\x7f"],
    ["ibm866", [0x80, 0x1a, 0x1c, 0x7f], "А\x1a\x1c\x7f"],
    ["gb2312", [0xa2, 0xe3, 0x80, 0xa8, 0xbf, 0x94, 0x39, 0xfc, 0x36], "€€ǹ😀"],
    ["euc-kr", [0xc7, 0xd1], "한"],
    ["big5", [0xa4, 0xa4], "中"],
  ])("reads %s", async (encoding, bytes, text) => {
    const input = Uint8Array.from(bytes);
    expect(all.parseOrThrow(input, { encoding })).toBe(text);
    expect(await outcome(anyChar, cut(input, 1), { encoding })).toEqual({ values: [...text] });
  });

  // The text is the standard's. Where there is none, the standard refuses the bytes.
  test.each([
    ["windows-949", [0x8c, 0x63], "똠"],
    ["euc-kr", [0xc9, 0xa1], undefined],
    ["big5", [0x9d, 0xef], "嘅"],
    ["big5", [0xf9, 0xfe], "￭"],
    ["big5", [0x80], undefined],
    ["euc-jp", [0x80], undefined],
    ["euc-jp", [0x8e, 0xe0], undefined],
    ["gbk", [0xff], undefined],
    ["koi8-u", [0xae, 0xbe], "ўЎ"],
    ["windows-874", [0xdb], undefined],
    ["windows-1253", [0xaa], undefined],
  ])(
    "%s %j gives the right text or an error at its place, whatever the host",
    async (encoding, bytes, text) => {
      const input = Uint8Array.of(0x61, 0x62, ...bytes, 0x63);
      const whole = all.parse(input, { encoding });
      if (whole.ok) return expect(whole.value).toBe(`ab${text}c`);
      expect(whole.error).toMatchObject({ kind: "encoding", offset: 2 });
      for (const size of [1, 100])
        expect(await outcome(anyChar, cut(input, size), { encoding })).toEqual({
          values: ["a", "b"],
          error: whole.error,
        });
    },
  );

  test("skips one byte-order mark, unless keepBom", () => {
    expect(all.parseOrThrow(utf8("\ufeff\ufeffa"))).toBe("\ufeffa");
    expect(all.parseOrThrow(utf16be("\ufeffa"), { keepBom: true })).toBe("\ufeffa");
  });

  test("throws on an unknown encoding, and on input of another type", () => {
    expect(() => all.parse(utf8("a"), { encoding: "ansi" })).toThrow(/Unknown encoding "ansi"/);
    expect(() => all.parse(new ArrayBuffer(1))).toThrow(/string or a Uint8Array/);
  });

  test("points to streams past the longest string", () => {
    const error = errorOf(all, new Uint8Array(2 ** 29));
    expect(error).toMatchObject({ kind: "limit", message: expect.stringContaining("chervil/stream") });
  });
});
