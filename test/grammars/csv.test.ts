import { GrammarError } from "chervil";
import { csvRowWith, csvWith } from "chervil/grammars/csv";
import { parseStream } from "chervil/stream";
import { csvRows } from "chervil/stream/csv";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cut, outcome, stalling, tolerant, utf8 } from "../stream/support.js";
import { compileSource } from "../support/compile.js";
import { corpusFiles, hasCorpus } from "../support/corpus.js";
import { engines, errorOf, streamStep } from "./engines.js";
import { tables } from "./tables.js";

const parsers = await engines("csv");
const { csv, csvRecord } = parsers;

/** `csvRows`, on each engine. */
const dialects = [0, 1].map((engine) => {
  const [detect, comma, semicolon, tab, pipe] = [
    "csvSeparator",
    "commaRow",
    "semicolonRow",
    "tabRow",
    "pipeRow",
  ].map((name) => parsers[name].engines[engine]);
  return { detect, records: { ",": comma, ";": semicolon, "\t": tab, "|": pipe } };
});

/** What `csv` gives, once streams have given the same. */
async function wholeAndStreamed(input, size = 3) {
  const result = csv.parse(input);
  for (const parser of [...dialects, csvRows]) {
    const streamed = await outcome(parser, cut(input, size));
    if (result.ok) expect(streamed).toEqual({ values: result.value });
    else
      expect(streamed.error).toMatchObject({ offset: result.error.offset, messages: result.error.messages });
  }
  return result;
}

const notes = (count) => Array.from({ length: count }, (_, i) => `Note ${i}, on nothing\n`).join("");

describe("csv", () => {
  test.each([
    ["", []],
    ["a", [["a"]]],
    [
      "a,b\n1,2\n",
      [
        ["a", "b"],
        ["1", "2"],
      ],
    ],
    [
      "a,b\r\n1,2\r3,4",
      [
        ["a", "b"],
        ["1", "2"],
        ["3", "4"],
      ],
    ],
    [
      "\n\na,b\n\r\n1,2\n\n",
      [
        ["a", "b"],
        ["1", "2"],
      ],
    ],
    [
      "a,\n,\n,b",
      [
        ["a", ""],
        ["", ""],
        ["", "b"],
      ],
    ],
    ['a\n""\nb', [["a"], [""], ["b"]]],
    ["a,b\n1\n1,2,3", [["a", "b"], ["1"], ["1", "2", "3"]]],
    [" a , 007 ,1e3", [[" a ", " 007 ", "1e3"]]],
    ['"a,b","c""d","e\r\nf",""""', [["a,b", 'c"d', "e\r\nf", '"']]],
    ['5" nail,37°36\'37.8"N', [['5" nail', "37°36'37.8\"N"]]],
    ["😀,é\u2028", [["😀", "é\u2028"]]],
    ['a,"yes" \n', [["a", "yes"]]],
    ['"a"  ;"b" ', [["a", "b"]]],
    ['1\t"Hi" she said', [["1", '"Hi" she said']]],
    ['"a" or "b"\t "c"\t"d""e" \t"f\tg"', [['"a" or "b"', ' "c"', 'd"e', "f\tg"]]],
    ["\n \n", []],
    ["sep=;\n\n", []],
  ])("reads %j", async (text, value) => expect(await wholeAndStreamed(text)).toEqual({ ok: true, value }));

  test.each([
    ["a;b\n1,5;2,5", ["1,5", "2,5"]],
    ["a\tb\n1,5\tx;y", ["1,5", "x;y"]],
    ["a,b\n1;2;3,4", ["1;2;3", "4"]],
    ['"a,b,c";d\n1;2', ["1", "2"]],
    ['"a\n;;",b\n1,2', ["1", "2"]],
    ['5" a;6" b\n1;2', ["1", "2"]],
    ["a;b, c;d", ["a", "b, c", "d"]],
    ["name;size (w, h, d)\nbox;3", ["box", "3"]],
    ["one column\nx;y", ["x;y"]],
    ["one column\nx;y\nz\nx;y", ["x;y"]],
    ["Title\na,b\n1,x;y\n2,z;w", ["2", "z;w"]],
    ["Title;;\n\na;b;c\n1,5;2;3", ["1,5", "2", "3"]],
    ["a,b,c,d\n1;2,3\n4;5,6,7", ["4;5", "6", "7"]],
    ["sep=;\nTitle\na;b\n1;2", ["1", "2"]],
    ["\r\na;b", ["a", "b"]],
    ["sep=;\r\na,b,c;d", ["a,b,c", "d"]],
    ['"sep=;"\na,b', ["a,b"]],
    ["SEP=\t\na,b\tc", ["a,b", "c"]],
    ["sep=,\na;b", ["a;b"]],
    ["sep=,x", ["sep=", "x"]],
    ["sep=|\na,b|c", ["a,b", "c"]],
    ["name;phone\nAnn;4,4E+11", ["Ann", "4,4E+11"]],
    ["k1;red,green,blue\nk2;red,green,pink\nk3;red", ["k3", "red"]],
    ["k1;red,green,blue\nk2;red,green\nk3;red,pink", ["k3", "red,pink"]],
    ["# 1,200 rows\na;b;c\n1;2,5;3", ["1", "2,5", "3"]],
    ["# 1,200,000 rows\na;b\n1;2", ["1", "2"]],
    ["id|parts\n1|x, y\n2|z", ["2", "z"]],
    ["a | b\n1 | 2,5", ["1 ", " 2,5"]],
    ["0,5;1,25\n1,5;2,75", ["1,5", "2,75"]],
    ["1,5;2\n3,5;4", ["3,5", "4"]],
    ["Doe, John;42\nRoe, Jane;43", ["Roe, Jane", "43"]],
    ["Title\na;b\n1,5;2", ["1,5", "2"]],
    ["\nSales, 2024\r\n\r\nin euros\r\na;b\r\n1;2\r\n", ["1", "2"]],
    ["Report,2024\na;b\n1;2\n3;4", ["3", "4"]],
    ["Title\na\tb\n1\t2\nend", ["end"]],
    ["Sales; net\na,b\n1,2", ["1", "2"]],
    ["\t\na,b\n1,2", ["1", "2"]],
    ["1,2\n3,4", ["3", "4"]],
    ["Title\n1.5,2\n2024-02-29,7", ["2024-02-29", "7"]],
    ["id,tags\n1,2;3\n2,4;5\n3,6;7", ["3", "6;7"]],
    ["name,tags,note\nAnn,a;b\nBob,c;d\nCy,e;f,x", ["Cy", "e;f", "x"]],
    ["name, age\nAnn, 3\nBob, x;y\nCy, z;w", ["Cy", " z;w"]],
    ['1;"a,b"\n2;"c,d"', ["2", "c,d"]],
  ])("finds the separator of %j", async (text, last) => {
    expect((await wholeAndStreamed(text)).value.at(-1)).toEqual(last);
  });

  test.each([1, 19, 200])("reads %i lines of notes as short records", async (count) => {
    for (const separator of ";\t|") {
      const { value } = await wholeAndStreamed(`${notes(count)}a${separator}b\n1,5${separator}2\n`, 500);
      expect(value.slice(count - 1)).toEqual([[`Note ${count - 1}, on nothing`], ["a", "b"], ["1,5", "2"]]);
    }
  });

  test.each([
    ["lines", `${"a\n".repeat(250)}x;y\nx;y`, ["x;y"]],
    ["characters of a long line", `${"a;".repeat(40_000)}${"b,".repeat(50_000)};x`, ["x"]],
  ])("looks at only the first %s", async (_, text, end) => {
    expect((await wholeAndStreamed(text, 9999)).value.at(-1).slice(-1)).toEqual(end);
  });

  test("a line of spaces is blank, unless it is in quotes", () => {
    expect(csv.parseOrThrow("  \na;b\n \n1;2\n ")).toEqual(csv.parseOrThrow("a;b\n1;2"));
    expect(csv.parseOrThrow('a\n" "\nb')).toEqual([["a"], [" "], ["b"]]);
  });

  test.each([1023, 1024, 1025, 3000])("reads a cell with %i quotes", (count) => {
    expect(csv.parseOrThrow(`"${'a""'.repeat(count)}"`)).toEqual([['a"'.repeat(count)]]);
  });

  test("a sep= line is not a record", () => {
    expect(csv.parseOrThrow("\ufeffsep=;\na;b")).toEqual([["a", "b"]]);
    expect(csv.parseOrThrow("sep=;")).toEqual([]);
  });

  test.each([
    ['a,b\n1,"x\n2,y\n', "2:3", "never closed"],
    ['a,b\n1,"x\n2,"y"\n', "2:3", "never closed"],
    ['a;"b', "1:3", "never closed"],
    ['"a""', "1:1", "never closed"],
    ['a,"b"c', "1:6", 'write ""'],
    ['a, "b, c"', "1:4", "remove the space"],
    ['a\t"b\tc" d', "1:9", 'write ""'],
    [
      "a,b;c\nd,e;f",
      "1:1",
      'could be "," or ";": choose with a first line such as sep=; or with csvWith(";")',
    ],
    ["\nk1\tr,g,b,a\nk2\tc,m,y,k", "2:1", 'could be "," or "\\t"'],
    ["Sales\nDoe, Jane;3", "1:1", 'could be "," or ";"'],
    [`${"key,value\n".repeat(20)}a;b\n1;2\n3;4`, "1:1", 'could be "," or ";"'],
    ["amount\n3,50\n12,25", "1:1", "decimal commas"],
    ["Prices, 2024\namount\n1.234,50 €\n12\n-0,5", "1:1", "decimal commas"],
    ["tags\na|b\nc|d\ne\nf|g|h\ni|j|k|l", "1:1", "lists in one column"],
    ["sep=:\na:b", "1:1", 'csvWith(":")'],
    [Buffer.from("\ufeffa,b", "utf16le").toString(), "1:1", "UTF-16"],
  ])("refuses %j at %s", async (text, place, cause) => {
    const { line, column, messages } = (await wholeAndStreamed(text)).error;
    expect(`${line}:${column}`).toBe(place);
    expect(messages).toEqual([expect.stringContaining(cause)]);
  });

  test("reads back what a writer wrote", () => {
    const cell = fc.string({ unit: fc.constantFrom(...'a é😀,;\t"\r\n'), maxLength: 5 });
    const rows = fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { maxLength: 4 });
    const style = fc.tuple(
      fc.constantFrom(",", ";", "\t"),
      fc.constantFrom("\n", "\r\n", "\r"),
      fc.boolean(),
    );
    const property = fc.property(rows, style, (body, [separator, lineEnd, endsLine]) => {
      const table = [["x", "y"], ...body];
      const write = (text) => (/^ *$|["\r\n]/.test(text) || text.includes(separator) ? quoted(text) : text);
      const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
      const text = table.map((row) => row.map(write).join(separator)).join(lineEnd);
      expect(csv.parseOrThrow(text + (endsLine ? lineEnd : ""))).toEqual(table);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test("reads a random table rightly or refuses it, and reads 98% of those of some size", () => {
    const sample = fc.sample(fc.noBias(tables), { seed: 1, numRuns: 2000 });
    // With one column, or one row, the text need not show what wrote it.
    const outcomes = sample.flatMap(({ text, rows, table }) => {
      if (table[0].length < 2 || table.length < 2) return [];
      const result = csv.parse(text);
      if (result.ok) expect(result.value, text).toEqual(rows);
      else expect(result.error.message, text).toContain("the separator could be");
      return table.length >= 3 ? [result.ok] : [];
    });
    expect(outcomes.length).toBeGreaterThan(1000);
    expect(outcomes.filter(Boolean).length / outcomes.length).toBeGreaterThanOrEqual(0.98);
  });

  test.skipIf(!hasCorpus)("passes csv-spectrum", () => {
    const expected = new Map(corpusFiles("csv-spectrum", ".json"));
    for (const [name, bytes] of corpusFiles("csv-spectrum", ".csv")) {
      const [header, ...rows] = csv.parseOrThrow(bytes);
      const keyed = rows.map((row) => Object.fromEntries(row.map((cell, i) => [header[i], cell])));
      expect(keyed, name).toEqual(JSON.parse(String(expected.get(name))));
    }
  });
});

describe("csvRows", () => {
  test("gives what csv gives, however the chunks break", async () => {
    const forms = fc.constantFrom(
      utf8,
      (text) => `\ufeff${text}`,
      (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    );
    const property = fc.asyncProperty(
      tables,
      forms,
      fc.integer({ min: 1, max: 99 }),
      async ({ text }, form, size) => {
        await wholeAndStreamed(form(text), size);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test.each([
    ["its sample", "a;b\n".repeat(251)],
    ["a sep= line", "sep=;\na;b\n"],
  ])("waits for no more than %s", async (_, text) => {
    const rows = parseStream(csvRows, stalling(...cut(utf8(text), 7)));
    expect((await rows.next()).value).toEqual(["a", "b"]);
    await rows.return!();
  });

  test("reports bad rows and bad bytes in its sample, and loses no other row", async () => {
    function* reusing(buffer = Buffer.alloc(1)) {
      for (const byte of Buffer.from('a;b\n\xe9;1\n\n"x"y;2\nc;d\n\n', "latin1")) yield buffer.fill(byte);
    }
    expect(await tolerant(csvRows, reusing())).toMatchObject([
      ["a", "b"],
      { error: { kind: "encoding", line: 2 } },
      { error: { kind: "syntax", line: 4 } },
      ["c", "d"],
    ]);
  });

  test("cannot go on without a separator, or in the wrong encoding", async () => {
    await expect(tolerant(csvRows, ["a,b;c\nd,e;f\n"])).rejects.toThrow("the separator could be");
    await expect(tolerant(csvRows, [Buffer.from("a;b\n", "utf16le")])).rejects.toThrow("UTF-16");
  });
});

describe("csvWith", () => {
  test("keeps blank lines if it is told to, whole and streamed", async () => {
    const [text, options] = ["score\n4\n\n9\n \n", { keepBlankLines: true }];
    const values = [["score"], ["4"], [""], ["9"], [" "]];
    const { compiled } = await compileSource(`
      import { csvRowWith, csvWith } from "chervil/grammars/csv";
      export const all = csvWith(",", { keepBlankLines: true });
      export const row = csvRowWith(",", { keepBlankLines: true });`);
    for (const parser of [csvWith(",", options), compiled.all])
      expect(parser.parseOrThrow(text)).toEqual(values);
    for (const parser of [csvRowWith(",", options), compiled.row])
      expect(await outcome(parser, cut(text, 1))).toEqual({ values });
  });

  test("takes a sep= line only at the start of a stream", async () => {
    expect(await outcome(csvRowWith(":"), cut("sep=:\na:b\nsep=:\n", 1))).toEqual({
      values: [
        ["a", "b"],
        ["sep=", ""],
      ],
    });
  });

  test.each([
    ["|", 'a,b|"c|d"', ["a,b", "c|d"]],
    [",", "a;b,c", ["a;b", "c"]],
    [" ", 'a  "b c"', ["a", "", "b c"]],
    ["→", "sep=→\né→b", ["é", "b"]],
  ])("splits at %j", (separator, text, row) => expect(csvWith(separator).parseOrThrow(text)).toEqual([row]));

  test("refuses a file that declares another separator", () => {
    expect(errorOf(csvWith(","), "sep=;\na;b").messages).toEqual(['this file\'s separator is ";", not ","']);
  });

  test.each(["", "||", '"', "\n"])("does not take %j", (separator) => {
    expect(() => csvWith(separator)).toThrow(GrammarError);
  });
});

describe("csvRecord", () => {
  test.each([
    ["a;b,c\nnext", ["a;b", "c"], 6],
    ['"a\nb",\r\nnext', ["a\nb", ""], 8],
    ["\n\nnext", [], 1],
    ["a", ["a"], 1],
  ])("reads one record of %j", (text, value, end) => {
    expect(csvRecord.parsePrefix(text)).toEqual({ ok: true, value: { value, end } });
  });

  test("never matches empty text", () => expect(errorOf(csvRecord, "").expected).toEqual(["record"]));

  test.each(["a,b\n", 'a,"b"\r\n', "a,\n", "\n"])("knows that %j is complete", (text) => {
    for (const engine of csvRecord.engines) {
      expect(streamStep(engine, text)).toMatchObject({ end: text.length, sawEnd: false, usesRegex: false });
    }
  });
});
