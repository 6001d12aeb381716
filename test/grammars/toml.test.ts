import { describe, expect, test } from "vitest";
import { corpusFiles, hasCorpus } from "../support/corpus.js";
import { engines, errorOf } from "./engines.js";

const { toml } = await engines("toml");

describe("values", () => {
  test.each([
    ["+1_000", 1000],
    ["-0", 0],
    ["0xdead_BEEF", 0xdeadbeef],
    ["0o0_755", 0o755],
    ["0b1_01", 5],
    ["9007199254740991", 2 ** 53 - 1],
    ["9_007_199_254_740_992", 2n ** 53n],
    ["-9007199254740991", 1 - 2 ** 53],
    ["-9223372036854775808", -(2n ** 63n)],
    ["0xffff_ffff_ffff_ffff_f", 2n ** 68n - 1n],
    ["-0.0", -0],
    ["-0e0", -0],
    ["1e06", 1e6],
    ["9007199254740993.0", 2 ** 53],
    ["1_0.2_5E-0_1", 1.025],
    ["0.7531531167929774", 0.7531531167929774],
    ["[inf, +inf, -inf, nan, -nan]", [Infinity, Infinity, -Infinity, NaN, NaN]],
    [String.raw`"\b\t\n\f\r\e\"\\\xe9\u00E9\U0001F600"`, '\b\t\n\f\r\x1b"\\éé😀'],
    [String.raw`'C:\Users\"'`, 'C:\\Users\\"'],
    ['["", \'\', """""", \'\'\'\'\'\', "\t"]', ["", "", "", "", "\t"]],
    ['"""\r\na\r\nb\n"""', "a\nb\n"],
    ["'''\r\na\\\r\n'''", "a\\\n"],
    ['"""a \\ \t\r\n\n  b\\\n"""', "a b"],
    ['"""""a""\\"b"""""', '""a"""b""'],
    ["'''''a'''''", "''a''"],
    ["[ # one\n1 # two\r\n, [], {},\n]", [1, [], {}]],
    ["{ # one\n b.c = 1 # two\n , b.d = 2,\n}", { b: { c: 1, d: 2 } }],
  ])("%s", (text, value) => expect(toml.parseOrThrow(`a = ${text}`)).toStrictEqual({ a: value }));

  test.each([
    ["1979-05-27T07:32:00Z", "datetime"],
    ["1979-05-27t07:32z", "datetime"],
    ["1998-12-31 23:59:60.123456789-23:59", "datetime"],
    ["2000-02-29 07:32", "datetime-local"],
    ["2024-02-29", "date-local"],
    ["07:32", "time-local"],
    ["00:00:00.5", "time-local"],
  ])("%s is a %s", (text, kind) => {
    expect(toml.parseOrThrow(`a = ${text} # 1\nb = [${text} ]`)).toEqual({
      a: { kind, text },
      b: [{ kind, text }],
    });
  });

  const malformed = String.raw`01 -01 0_1 1__0 _1 1_ +0x1 -0b1 0X1 0x_1 0o8 0b2 0x .5 5. 1._5 1.e1 1e 1e_1 1e1.5 01.5
    Inf infinity +-1 True tru 1:30 12:3 12:30:5 12:30.5 12:30Z 2020-1-01 2020-01-01T 2020-01-01Z 2020-01-01T10
    2020-01-01T10:00+01 "\/" "\x4" "\ud800" "\U00110000" "a 'a """a"""""" '''a'''''' [,] [1,,] {,} {b=1,,} {b}`;
  test.each([
    ...malformed.split(/\s+/),
    "",
    '"\x7f"',
    "'\n'",
    '"""\r"""',
    '"""\\ a"""',
    "1 #\x7f",
    "1\r",
    "{b\n=1}",
  ])("refuses %j", (text) => expect(errorOf(toml, `a = ${text}`)).toMatchObject({ kind: "syntax", line: 1 }));

  test.each([
    ["name = tea", "text needs straight quotes"],
    ["name = “tea”", "text needs straight quotes"],
    ["names = [tea, milk]", "text needs straight quotes"],
    ["on = True", "lower case"],
    ["name = nancy", "quotes"],
    ["version = 1.2.3", "needs quotes"],
    ["size = 10 MB", "needs quotes"],
    ["name: 1", "TOML has ="],
    ["name\xa0= 1", "no-break space"],
    ["a = 1\rb = 2", "CR alone"],
    ["# note\ra = 1", "CR alone"],
  ])("names what is wrong with %j", (text, cause) => {
    expect(errorOf(toml, text).messages).toEqual([expect.stringContaining(cause)]);
  });

  test.each([
    ["2023-02-29", 5, "no such date"],
    ["1900-02-29T00:00", 5, "no such date"],
    ["2023-04-31", 5, "no such date"],
    ["2023-00-01", 5, "no such date"],
    ["2023-13-01", 5, "no such date"],
    ["2023-01-00", 5, "no such date"],
    ["24:00", 5, "an hour"],
    ["23:60", 8, "a minute"],
    ["23:59:61", 11, "a second"],
    ["2023-01-01 00:00+24:00", 22, "an hour"],
  ])("refuses the impossible %s", (text, column, cause) => {
    const error = errorOf(toml, `x = 1\na = ${text}\ny = 2`);
    expect(error).toMatchObject({ line: 2, column, messages: [expect.stringContaining(cause)] });
  });
});

describe("tables", () => {
  test.each([
    ["", {}],
    [" # only this", {}],
    ["1.2 = 3\n'a.b' . \"\" = 4\ntrue = 5", { 1: { 2: 3 }, "a.b": { "": 4 }, true: 5 }],
    ["[a.b]\n[ a ]\nc = 1", { a: { b: {}, c: 1 } }],
    ["a.b.c = 1\n[a.b.d]", { a: { b: { c: 1, d: {} } } }],
    ["[a.b.c]\n[a]\nb.d = 1", { a: { b: { c: {}, d: 1 } } }],
    ["[[a]]\n[a.b]\n[[ a ]]\n[a.b]\n[[a.c]]\nd = 1", { a: [{ b: {} }, { b: {}, c: [{ d: 1 }] }] }],
    ["[[a.b]]\n[a]\nc = 1", { a: { b: [{}], c: 1 } }],
  ])("reads %j", (text, value) => expect(toml.parseOrThrow(text)).toStrictEqual(value));

  test.each([
    ["a = 1", "'a' = [\n2]", "a"],
    ["a = 1", "a.b = 2", "a"],
    ["a.b = 1", "a = 2", "a"],
    ['"x y".b = 1', '"x y".b = 1', '"x y".b'],
    ["[a]", "[a]", "a"],
    ["[a.b]\n[a]", "[a]", "a"],
    ["[a]", "[[a]]", "a"],
    ["[a.b]", "[[a]]", "a"],
    ["[[a]]", "[a]", "a"],
    ["a.b = 1", "[a]", "a"],
    ["[a.b]\n[a]", "b.c = 1", "b"],
    ["[a.b.c]\n[a]", "b.c.d = 1", "b.c"],
    ["[a.b.c]\n[a]\nb.d = 1", "[a.b]", "a.b"],
    ["[[a.b]]\n[a]", "b.c = 1", "b"],
    ["a = []", "[[a]]", "a"],
    ["a = [{}]", "[a.b]", "a"],
    ["a = {}", "a.b = 1", "a"],
    ["a = { b.c = 1 }", "[a.b.d]", "a"],
    ["a = 2020-01-01", "a.b = 1", "a"],
    ["a = { b = {},", "b.c = 1 }", "b"],
  ])("after %j refuses %j at its own line", (before, statement, name) => {
    const { line, column, messages } = errorOf(toml, `${before}\n  ${statement}\n\nz = 1`);
    expect([line, column]).toEqual([before.split("\n").length + 1, 3]);
    expect(messages[0].split(" is already defined")[0]).toBe(name);
  });

  test.each(["__proto__", "constructor", "toString"])("%s is an ordinary key", (key) => {
    for (const text of [`${key}.x = 1`, `[${key}]\nx = 1`, `${key} = { x = 1 }`]) {
      const table = toml.parseOrThrow(text);
      expect(Object.entries(table)).toEqual([[key, { x: 1 }]]);
      expect(Object.getPrototypeOf(table)).toBe(Object.prototype);
    }
    expect(errorOf(toml, `${key} = 1\n${key} = 2`).line).toBe(2);
    expect({}.x).toBeUndefined();
  });
});

describe("limits", () => {
  test.each(["[", "{a="])("100,000 of %s are a limit error", (opener) => {
    for (const engine of toml.engines) expect(errorOf(engine, `a=${opener.repeat(1e5)}`).kind).toBe("limit");
  });

  test("a key of 20,000 parts takes no stack", () => {
    for (const engine of toml.engines) expect(engine.parse(`${"a.".repeat(2e4)}a = 1`).ok).toBe(true);
  });

  test("a string may have any number of escapes", () => {
    expect(toml.parseOrThrow(`a = "${"a\\n".repeat(3000)}"`)).toEqual({ a: "a\n".repeat(3000) });
  });

  test("an integer has at most 100,000 digits, and a float any number", () => {
    expect(toml.parseOrThrow(`a = 1${"0".repeat(99_999)}`).a === 10n ** 99_999n).toBe(true);
    expect(errorOf(toml, `a = 1${"0".repeat(1e5)}`)).toMatchObject({ kind: "limit", column: 5 });
    expect(toml.parseOrThrow(`a = 0.5${"0".repeat(2e5)}`)).toEqual({ a: 0.5 });
  });
});

describe.skipIf(!hasCorpus)("toml-test", () => {
  // The suite always writes a T, a Z, the seconds, and at least three digits of a fraction.
  const canonical = (text) =>
    text
      .toUpperCase()
      .replace(" ", "T")
      .replace(/(^|T)(\d\d:\d\d)(?!:)/, "$1$2:00")
      .replace(/(\.\d+?)0+\b|(\.\d+?)0+(?=Z)/, "$1$2");

  function untag(node) {
    if (Array.isArray(node)) return node.map(untag);
    const { type, value } = node;
    if (typeof type !== "string")
      return Object.fromEntries(Object.entries(node).map(([k, v]) => [k, untag(v)]));
    if (type === "string") return value;
    if (type === "bool") return value === "true";
    if (type === "float") return Number(value.replace("inf", "Infinity"));
    if (type === "integer") return Number.isSafeInteger(Number(value)) ? Number(value) : BigInt(value);
    return { kind: type, text: expect.toSatisfy((text) => canonical(text) === canonical(value)) };
  }

  test("gives each valid file's value", () => {
    const expected = new Map(corpusFiles("toml-test/valid", ".json"));
    for (const [name, bytes] of corpusFiles("toml-test/valid", ".toml")) {
      expect(toml.parseOrThrow(bytes), name).toEqual(untag(JSON.parse(String(expected.get(name)))));
    }
  });

  test("refuses each invalid file", () => {
    const accepted = corpusFiles("toml-test/invalid", ".toml").filter(([, bytes]) => toml.parse(bytes).ok);
    expect(accepted.map(([name]) => name)).toEqual([]);
  });
});
