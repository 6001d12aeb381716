// Grammars on which a compiler is tempted to drop, repeat, move or misprint a callback.
import { describe, expect, test } from "vitest";
import { json as compiledJson } from "../../generated/json.js";
import { json } from "../../grammars/json.js";
import { compileSource } from "../support/compile.js";

const { grammar, compiled } = await compileSource(`
  import { anyChar, char, digit, letter, seq, takeWhile1 } from "chervil";

  const comma = char(",");
  const word = takeWhile1(/[a-z]/);
  const rest = anyChar.many().text();

  export const doubleQuoted = rest.filter((s) => s.startsWith(\`"\`) && s.endsWith(\`"\`));
  export const singleQuoted = rest.filter((s) => s.match(/^'/) || s.match(/'$/));

  const entry = seq(word.skip(char("=")), digit);
  export const record = entry.optional().sepBy(comma).between(char("{"), char("}")).map(Object.fromEntries);

  const small = digit.map((text) => {
    if (text === "9") throw new RangeError("too large");
    return Number(text);
  });
  export const second = seq(small, small).map(([, b]) => b);

  const table = new Map();
  const declaration = seq(letter.skip(char("=")), digit).map(([name, value]) => table.set(name, value));
  const use = char("$").next(letter).map((name) => table.get(name));
  export const lookUp = seq(declaration.many(), use).map(([, value]) => value);

  const seen = new Set();
  export const distinct = word
    .filter((name) => !seen.has(name) && !!seen.add(name), (name) => "duplicate " + name)
    .sepBy(comma);

  const ids = { next: 0 };
  export const numbered = word.map((name) => ({ name, id: ids.next++ })).sepBy(comma);
`);

describe.each([
  ["interpreted", { ...grammar, json }],
  ["compiled", { ...compiled, json: compiledJson }],
])("%s", (_, parsers: typeof compiled) => {
  test("a test with a quote in a template literal is negated as a whole", () => {
    const accepted = ["abc", '"abc', 'abc"', '"abc"'].filter((text) => parsers.doubleQuoted.parse(text).ok);
    expect(accepted).toEqual(['"abc"']);
  });

  test("a test with a quote in a pattern is negated as a whole", () => {
    const accepted = ["a", "'a", "a'", "'a'"].filter((text) => parsers.singleQuoted.parse(text).ok);
    expect(accepted).toEqual(["'a", "a'", "'a'"]);
  });

  test("a level counts towards maxDepth only once it consumes", () => {
    expect(parsers.json.parse("[[]]", { maxDepth: 1 })).toEqual({ ok: true, value: [[]] });
    expect(parsers.json.parse("[[[]]]", { maxDepth: 1 }).error.kind).toBe("limit");
  });

  test("Object.fromEntries throws only if its parser matches", () => {
    expect(parsers.record.parse("{a=1,").error).toMatchObject({ kind: "syntax", offset: 5 });
    expect(() => parsers.record.parse("{a=1,}")).toThrow(TypeError);
    expect(parsers.record.parseOrThrow("{a=1,b=2}")).toEqual({ a: "1", b: "2" });
  });

  test("a callback throws even if nothing uses its value", () => {
    expect(() => parsers.second.parse("91")).toThrow(new RangeError("too large"));
    expect(parsers.second.parseOrThrow("81")).toBe(1);
  });

  test("callbacks whose values are dropped still fill a table", () => {
    expect(parsers.lookUp.parseOrThrow("a=1b=2$b")).toBe("2");
  });

  test("a test is not asked again to describe an error", () => {
    expect(parsers.distinct.parse("a,b,c,1").error).toMatchObject({ offset: 6, found: "1", messages: [] });
    expect(parsers.distinct.parse("d,d").error).toMatchObject({ offset: 2, messages: ["duplicate d"] });
  });

  test("a failed parse counts each match once", () => {
    expect(parsers.numbered.parse("a,b,1").ok).toBe(false);
    expect(parsers.numbered.parseOrThrow("c")).toEqual([{ name: "c", id: 2 }]);
  });
});
