import { parseBatches, parseStream } from "chervil/stream";
import fc from "fast-check";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { compileFile } from "../support/compile.js";
import * as grammar from "./fixtures/records.js";
import { collect, cut, outcome, stalling, tolerant, utf8 } from "./support.js";

const { compiled } = await compileFile<typeof grammar>(join(import.meta.dirname, "fixtures/records.ts"));

const textOf = (...units) =>
  fc.array(fc.constantFrom(...units), { maxLength: 120, size: "max" }).map((all) => all.join(""));
const linesOf = (line) =>
  fc
    .array(fc.tuple(line, fc.constantFrom("\n", "\r\n", "\r")), { maxLength: 12 })
    .map((all) => all.flat().join(""));
const json = fc.json({ maxDepth: 2, stringUnit: "grapheme" });
const cell = fc.constantFrom("", "12", "é😀", '"a,\r\n""b"""', "x".repeat(300));
const tokens = textOf("1", "23", "a", "b", "c", "\r", "\n", "\r\n", "é", "😀", "\ufeff", "€");
const INPUTS = {
  jsonLine: linesOf(json),
  csvRecord: linesOf(fc.array(cell, { maxLength: 4 }).map((cells) => cells.join(","))),
  token: tokens,
  placed: tokens,
  viaCallback: fc.array(json, { maxLength: 5 }).map((all) => all.map((line) => `${line}\n`).join("")),
};
const FORMS = {
  string: (text) => text,
  markedString: (text) => `\ufeff${text}`,
  utf8,
  markedUtf8: (text) => utf8(`\ufeff${text}`),
  utf16le: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  utf16be: (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
};
const forms = fc.constantFrom(...Object.values(FORMS));
const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 400 })), {
  minLength: 1,
});
const check = (property, numRuns = 100) => fc.assert(property, { seed: 1, numRuns });
const briefly = (events) =>
  events.map((each) => (each?.error ? `${each.error.kind} ${each.error.line}:${each.error.column}` : each));

describe.each([
  ["interpreted", grammar],
  ["compiled", compiled],
])("%s", (_, parsers) => {
  const { jsonLine, csvRecord } = parsers;

  describe("however the chunks break", () => {
    test.each(Object.keys(INPUTS))("%s gives the values of the whole input", (name) =>
      check(
        fc.asyncProperty(INPUTS[name], forms, sizes, fc.boolean(), async (text, form, sizes, keepBom) => {
          const options = { keepBom: keepBom && ["token", "placed"].includes(name) };
          const values = grammar[name].many().parseOrThrow(form(text), options);
          expect(await outcome(parsers[name], cut(form(text), ...sizes), options)).toEqual({ values });
        }),
      ),
    );

    test("an error is the one that the whole input gives", () =>
      check(
        fc.asyncProperty(
          linesOf(json),
          json,
          linesOf(json),
          forms,
          sizes,
          async (before, line, after, form, sizes) => {
            const input = form(`${before}[${line} ! ${line}]\n${after}`);
            const whole = grammar.jsonLine.many().parse(input, { source: "log" });
            expect(await outcome(jsonLine, cut(input, ...sizes), { source: "log" })).toEqual({
              values: grammar.jsonLine.many().parseOrThrow(before),
              error: !whole.ok && whole.error,
            });
          },
        ),
      ));

    test.each(["jsonLine", "csvRecord", "placed"])("%s reports and skips the same damage", (name) => {
      const damage = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0x21, 0x22, 0x0d, 0x0a, 0xff, 0xe2, 0x80)));
      return check(
        fc.asyncProperty(INPUTS[name], damage, sizes, async (text: string, damage, sizes) => {
          const bytes = utf8(`1\n${text}\n`);
          for (const [place, byte] of damage) bytes[2 + (place % (bytes.length - 2))] = byte;
          const expected = await tolerant(grammar[name], [bytes], { maxRecordSize: 400 });
          expect(await tolerant(parsers[name], cut(bytes, ...sizes), { maxRecordSize: 400 })).toEqual(
            expected,
          );
        }),
      );
    });

    test.each([
      ["shift_jis", [0x93, 0xfa, 0x2c, 0x96, 0x7b, 0x0a], [["日", "本"]]],
      ["windows-1252", [0x80, 0x2c, 0xe9], [["€", "é"]]],
      ["binary", [0xff, 0xfe, 0x2c, 0x00], [["\xff\xfe", "\0"]]],
      ["utf-16be", [0, 0x61, 0, 0x0a, 0xd8, 0x3d, 0xde, 0], [["a"], ["😀"]]],
    ])("%s is decoded", async (encoding, bytes, values) => {
      expect(await outcome(csvRecord, cut(Uint8Array.from(bytes), 1), { encoding })).toEqual({ values });
    });

    test.each([
      ["a bad byte", Buffer.from("a\nb\xe9c\nd\n", "latin1"), [["a"]]],
      ["a character cut off by the end", utf8("a\n€").subarray(0, 4), [["a"]]],
      ["a lone surrogate", Buffer.from("\ufeffa\nb\ud83dc\n", "utf16le"), [["a"]]],
      ["UTF-16 with no mark", Buffer.from("a,b\nc,d\n", "utf16le"), []],
      ["UTF-32", Uint8Array.of(0xff, 0xfe, 0, 0, 0x61, 0, 0, 0), []],
    ])("%s gives the encoding error of the whole input", async (_, bytes, values) => {
      const whole = csvRecord.parse(bytes);
      for (const size of [1, 3, 100])
        expect(await outcome(csvRecord, cut(bytes, size))).toEqual({
          values,
          error: !whole.ok && whole.error,
        });
    });

    test("an error names the character after a chunk's last", async () => {
      expect((await outcome(parsers.blind, ["ab", "c"])).error).toMatchObject({ offset: 2, found: "c" });
    });
  });

  describe("a bad record", () => {
    test("is placed in the whole stream, long after the buffer has moved on", async () => {
      const { values, error } = await outcome(jsonLine, cut(`${'"😀"\r\n'.repeat(20_000)}["😀" 2]\n`, 999));
      expect(values).toHaveLength(20_000);
      expect(error).toMatchObject({ offset: 120_006, line: 20_001, column: 6 });
    });

    test("is reported between its neighbours", async () => {
      const events = await tolerant(jsonLine, cut("1\n[2 3]\r\n\r\n4\n{", 1));
      expect(briefly(events)).toEqual([1, "syntax 2:4", 4, "syntax 5:2"]);
    });

    test.each([1, 100])("is not the blank lines before it, in chunks of %i", async (size) => {
      const text = `\n\nx\n\n123456\n${"\n".repeat(20)}1\n\n`;
      const events = await tolerant(jsonLine, cut(text, size), { maxRecordSize: 5 });
      expect(briefly(events)).toEqual(["syntax 3:1", "limit 5:1", 1]);
    });

    test("may be cut short where blank lines could end the stream", async () => {
      expect((await outcome(parsers.twoLines, ["1\n2\n\n3\n\n"])).error).toMatchObject({ line: 6 });
      expect((await outcome(parsers.pair, ["1\na\n\n"])).error).toMatchObject({ line: 3 });
    });

    test("does not take with it the line on whose first character it failed", async () => {
      const events = await tolerant(parsers.pair, cut("1\r\n2\r\nb\r\n", 1));
      expect(briefly(events)).toEqual(["syntax 2:1", ["2", "b"]]);
    });

    test("may be bad UTF-8, which a real U+FFFD is not", async () => {
      const bytes = Buffer.from("\xef\xbf\xbd\nb\xe9\xe9\nc\n\xe2\x82\nd", "latin1");
      const events = await tolerant(csvRecord, [bytes]);
      expect(briefly(events)).toEqual([["\ufffd"], "encoding 2:2", ["c"], "encoding 4:1", ["d"]]);
    });

    test("ends even a tolerant stream if its encoding has no way back in", async () => {
      const bytes = Buffer.from("\ufeffa\n\ud83d\nb\n", "utf16le");
      await expect(tolerant(csvRecord, [bytes])).rejects.toThrow("not valid UTF-16LE");
    });

    test("that the grammar recovers from throws, or is reported and yields its fallback", async () => {
      const chunks = cut("n=1;n=x;n=3;", 1);
      expect(await outcome(parsers.recovering, chunks)).toMatchObject({
        values: ["1"],
        error: { offset: 6 },
      });
      expect(briefly(await tolerant(parsers.recovering, chunks))).toEqual([
        "1",
        "syntax 1:7",
        "bad at 6",
        "3",
      ]);
    });

    test("whose callback throws ends the stream, after the records before it", async () => {
      const values = parseStream(parsers.viaCallback, ["1\n{\n"]);
      expect((await values.next()).value).toBe(1);
      await expect(values.next()).rejects.toThrow("JSON");
    });

    test.each([1, 100])("may be longer than maxRecordSize, in chunks of %i", async (size) => {
      const events = await tolerant(jsonLine, cut("1234\n12345\n1\n12345", size), { maxRecordSize: 5 });
      expect(briefly(events)).toEqual([1234, "limit 2:1", 1, 12345]);
    });

    test("with no end is refused once it passes maxRecordSize", async () => {
      let sent = 0;
      function* endless() {
        for (; sent < 1e6; sent += 100) yield "1".repeat(100);
      }
      const { error } = await outcome(jsonLine, endless(), { maxRecordSize: 5000 });
      expect(error!.message).toContain("1:1: this record is longer than 5000 characters: raise the option");
      expect(sent).toBeLessThanOrEqual(5000);
    });
  });

  describe("a source that stalls", () => {
    test.each([
      ["jsonLine", '{"a":[1,2.5e3]}\n', { a: [1, 2500] }],
      ["jsonLine", "1\r\n", 1],
      ["jsonLine", "\n \n1\n", 1],
      ["jsonLine", `"${"x".repeat(999)}"\n`, "x".repeat(999)],
      ["csvRecord", 'a,"b\n"\n', ["a", "b\n"]],
      ["csvRecord", "a\0b\n", ["a\0b"]],
      ["csvRecord", "\n", []],
    ])("does not hold up a complete record (%s %#)", async (name, text, value) => {
      for (const input of [text, utf8(text)]) {
        const values = parseStream(parsers[name], stalling(...cut(input, 1)));
        expect((await values.next()).value).toEqual(value);
        await values.return!();
      }
    });

    test("does not hold up an error", async () => {
      expect((await outcome(jsonLine, stalling("[1 2"))).error).toMatchObject({ column: 4 });
    });
  });

  describe("the text that is parsed for one long record is linear in its length", () => {
    const record = `"${"x".repeat(200_000)}"\n`;
    function metered() {
      const key = Symbol.for("chervil.stream.v1");
      const meter = {
        units: 0,
        [key](window, from, options) {
          meter.units += window.text.length - from;
          return jsonLine[key](window, from, options);
        },
      };
      return meter as typeof meter & typeof jsonLine;
    }

    test("in small chunks", async () => {
      const meter = metered();
      expect(await collect(parseStream(meter, cut(record, 10)))).toHaveLength(1);
      expect(meter.units).toBeLessThan(3 * record.length);
    });

    test("and in the time that a slow source takes", async ({ onTestFinished }) => {
      vi.useFakeTimers();
      onTestFinished(() => void vi.useRealTimers());
      const chunks = cut(record, 1000);
      async function* slowly() {
        for (const chunk of chunks) yield await vi.advanceTimersByTimeAsync(1).then(() => chunk);
      }
      const meter = metered();
      expect(await collect(parseStream(meter, slowly()))).toHaveLength(1);
      expect(meter.units).toBeLessThan((chunks.length * record.length) / 8);
    });
  });

  test("batches are neither empty nor as large as a huge chunk", async () => {
    const batches = (await collect(
      parseBatches(jsonLine, ["", "1", "", "\n", "1234567\n".repeat(20_000)]),
    )) as [][];
    expect(batches.map((batch) => batch.length)).toEqual([1, 8192, 8192, 3616]);
  });

  test.each([
    ["withRegex", "holds regex()"],
    ["maybeEmpty", "accepts empty text"],
    ["sometimesEmpty", "input:1:2: the parser matched no text here"],
  ])("%s is refused", async (name, message) => {
    await expect(collect(parseStream(parsers[name], ["1a"]))).rejects.toThrow(message);
  });
});

test.each([1, 7, 1000])("spans and trivia carry on from record to record, in chunks of %i", async (size) => {
  const long = `#${"-".repeat(300)}\n`;
  for (const parsers of [grammar, compiled]) {
    expect(await outcome(parsers.documented, cut(`# a\none ${long} two three\n`, size))).toEqual({
      values: [
        ["# a\n", "one", 4, 2, 4],
        [` ${long} `, "two", 311, 3, 5],
        [" ", "three", 315, 3, 11],
      ],
    });
  }
});
