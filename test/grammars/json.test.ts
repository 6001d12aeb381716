import { isDeepStrictEqual } from "node:util";
import { describe, expect, test } from "vitest";
import { cut, outcome } from "../stream/support.js";
import { corpusFiles, hasCorpus } from "../support/corpus.js";
import { engines, errorOf, streamStep } from "./engines.js";

const { json, jsonLine, jsonLines } = await engines("json");

describe("json", () => {
  test.each([
    ' \t\r\n{ "a" : [ 1 , true , false , null ] , "b" : { } , "c" : [ ] }\n',
    '{"a":1,"b":2,"a":3}',
    String.raw`"\"\\\/\b\f\n\r\t\u00e9\ud83d\ude00\ud800é😀"`,
    "[0.7531531167929774, -0.080, -0, 0e0, 1E+2, 1e999, 5e-324, 9007199254740993, 123456789012345678901234]",
  ])("gives JSON.parse's value for %s", (text) => {
    expect(json.parseOrThrow(text)).toStrictEqual(JSON.parse(text));
  });

  test("a string may have any number of escapes", () => {
    expect(json.parseOrThrow(JSON.stringify("a\n".repeat(3000)))).toBe("a\n".repeat(3000));
  });

  test.each(['"__proto__"', '"\\u005f_proto__"'])("%s is an own property", (key) => {
    const value = json.parseOrThrow(`{${key}:{"x":1}}`);
    expect(Object.entries(value)).toEqual([["__proto__", { x: 1 }]]);
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
    expect({}.x).toBeUndefined();
  });

  test.each([
    ["", 1, 1, ["value"]],
    ["[1,]", 1, 4, ["value"]],
    ["[1 2]", 1, 4, ['","', '"]"']],
    ['{\r\n"a" 1}', 2, 5, ['":"']],
    ['{"a":1,}', 1, 8, ["string"]],
    ['"😀" x', 1, 5, ["end of input"]],
  ])("refuses %j at %i:%i", (text, line, column, expected) => {
    expect(errorOf(json, text)).toMatchObject({ kind: "syntax", line, column, expected });
  });

  test.each([
    ["[1,]", "no comma after the last item"],
    ['{"a": 1,\n}', "no comma after the last item"],
    ["// note\n1", "no comments"],
    ['{"a": 1 /* note */}', "no comments"],
    ['{\n  # note\n  "a": 1}', "no comments"],
    ["{a: 1}", "double quotes"],
    ["['a']", "double quotes"],
    ["{“a”: 1}", "double quotes"],
    ["[True]", "true, false and null"],
    [String.raw`"C:\Users"`, "for a backslash, write two"],
    ['"a\nb"', "close this string"],
    ['{"a":1}\n{"a":2}\n', "jsonLines"],
  ])("names what is wrong with %j", (text, cause) => {
    expect(errorOf(json, text).messages).toEqual([expect.stringContaining(cause)]);
  });

  test.each([
    ["[", "]"],
    ['{"a":', "}"],
  ])("nests %s 500 deep, and gives a limit error for 100,000", (open, close) => {
    expect(json.parse(`${open.repeat(500)}1${close.repeat(500)}`).ok).toBe(true);
    for (const engine of json.engines) {
      expect(errorOf(engine, open.repeat(1e5)).kind).toBe("limit");
      expect(engine.parse(open.repeat(1e5), { maxDepth: Infinity }).error.kind).toBe("limit");
    }
  });

  test.skipIf(!hasCorpus)("gives JSON.parse's value for the benchmark files", () => {
    for (const [name, bytes] of corpusFiles("bench", ".json")) {
      expect(isDeepStrictEqual(json.parseOrThrow(bytes), JSON.parse(String(bytes))), name).toBe(true);
    }
  });

  test.skipIf(!hasCorpus)("passes JSONTestSuite", () => {
    for (const [name, bytes] of corpusFiles("json-suite", ".json")) {
      const result = json.parse(bytes);
      if (name.startsWith("y_"))
        expect(result, name).toStrictEqual({ ok: true, value: JSON.parse(String(bytes)) });
      if (name.startsWith("n_")) expect(result.ok, name).toBe(false);
    }
  });
});

describe("jsonLine", () => {
  test.each([
    ['{"a": [1, "\\n"]}\n2', { a: [1, "\n"] }, 17],
    [" \t1 \r\n\n", 1, 6],
    ["null\r2", null, 5],
    ["[]", [], 2],
    ["\n \t\r\n1\n", 1, 7],
  ])("reads one line of %j", (text, value, end) => {
    expect(jsonLine.parsePrefix(text)).toEqual({ ok: true, value: { value, end } });
  });

  test.each(["", " ", "1 2\n", "[1,\n2]\n", '{"a"\r:1}', '"a\nb"'])(
    "refuses %j on its first line",
    (text) => {
      expect(jsonLine.parsePrefix(text)).toMatchObject({ ok: false, error: { line: 1 } });
    },
  );

  test.each(['{\n  "a": 1\n}\n', "[\r\n  1\r\n]", '{"a": 1,\n "b": 2}', "[1\n]"])(
    "says that %j is indented JSON",
    (text) => {
      expect(errorOf(jsonLines, text).messages).toEqual([expect.stringContaining("indented JSON")]);
    },
  );

  test.each([
    ['{"a":1}\n\n{"a":2}\n', [{ a: 1 }, { a: 2 }]],
    ["\r\n \n1\n\t\n\n2\r\n\r\n ", [1, 2]],
    ["\n", []],
    ["", []],
  ])("skips the blank lines of %j, whole and streamed", async (text, values) => {
    expect(jsonLines.parseOrThrow(text)).toEqual(values);
    for (const engine of jsonLine.engines)
      for (const size of [1, 100]) expect(await outcome(engine, cut(text, size))).toEqual({ values });
  });

  test.each(["1\n", '{"a":[true]} \r\n', "[1,\n", "tru\n"])("does not look past the end of %j", (text) => {
    for (const engine of jsonLine.engines) {
      expect(streamStep(engine, text)).toMatchObject({ sawEnd: false, usesRegex: false });
    }
  });
});
