import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { anyChar, char, choice, Either, string, type Parser } from "chervil";
import { afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { compiled, here } from "./engines.js";
import * as interpreted from "./grammars/running.js";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

afterEach(() => vi.restoreAllMocks());

describe.each(["interpreted", "compiled"])("%s", (engine) => {
  let grammar = interpreted;
  beforeAll(async () => {
    if (engine === "compiled") grammar = await compiled(here("grammars/running.ts"));
  });

  test("a result is plain data", () => {
    const error = {
      kind: "syntax",
      offset: 1,
      line: 1,
      column: 2,
      expected: ["digit", "end of input"],
      found: "x",
      end: 2,
      messages: [],
      context: [],
      message: 'n.txt:1:2: expected digit or end of input, found "x"\n 1 | 1x\n   |  ^',
    };
    expect(grammar.number.parse("1x", { source: "n.txt" })).toStrictEqual({
      ok: false,
      error,
      errors: [error],
    });
  });

  test("changing an error does not change the next one", () => {
    grammar.number.parse("x").error.expected.push("more");
    grammar.number.parse("x").error.context.push("more");
    expect(grammar.number.parse("x").error).toMatchObject({ expected: ["digit"], context: [] });
  });

  test("parsePrefix says where it stopped", () => {
    expect(grammar.number.parsePrefix("12x")).toStrictEqual({ ok: true, value: { value: 12, end: 2 } });
    expect(grammar.number.parsePrefix("x").error.expected).toEqual(["digit"]);
    expect(grammar.salvaged.parsePrefix("axy")).toMatchObject({
      ok: false,
      partial: { value: "bad", end: 2 },
    });
  });

  test("parseOrThrow throws a SyntaxError whose cause is the error", () => {
    expect(grammar.number.parseOrThrow("12")).toBe(12);
    const { error } = grammar.salvaged.parse("ax");
    expect(() => grammar.salvaged.parseOrThrow("ax")).toThrow(SyntaxError);
    expect(() => grammar.salvaged.parseOrThrow("ax")).toThrow(
      expect.objectContaining({ message: error.message, cause: error }),
    );
  });

  test("a wrong argument is a TypeError", () => {
    expect(() => grammar.number.parse(undefined)).toThrow(/must be a string or a Uint8Array/);
    expect(() => grammar.number.parse("1", { maxDepth: NaN })).toThrow(/maxDepth must be 0 or more/);
    expect(() => grammar.number.parse(Uint8Array.of(49), { encoding: "nope" })).toThrow(
      /Unknown encoding "nope"/,
    );
  });

  test("Either works on a result", () => {
    const [good, bad] = [grammar.number.parse("2"), grammar.number.parse("x")];
    expect(Either.map(good, (n) => n * 2)).toStrictEqual(Either.right(4));
    expect(Either.flatMap(good, (n) => Either.left(`no ${n}`))).toStrictEqual({ ok: false, error: "no 2" });
    expect(Either.map(bad, String)).toBe(bad);
    expect(Either.flatMap(bad, Either.right)).toBe(bad);
    expect([good, bad].map((each) => Either.fold(each, (error) => error.found, String))).toEqual(["2", "x"]);
  });

  test("a parser can be re-entered from its own callback", () => {
    expect(grammar.quoting.parse(`1<2<3"(4)'(5)`)).toStrictEqual({
      ok: true,
      value: [[[undefined, 3], 2], 1],
    });
    expect(grammar.quoting.parse("1<2222222?'(5)")).toStrictEqual({ ok: true, value: [7, 1] });
    expect(grammar.quoting.parse("1<2222222?'?").error).toMatchObject({
      offset: 11,
      expected: ['"("', "end of input"],
    });
  });

  test("a callback's own error comes through, and the parser works again", () => {
    for (let i = 0; i < 3; i++)
      expect(() => grammar.throwing.parse("(((13)))", { maxDepth: 4 })).toThrow(new RangeError("unlucky"));
    expect(grammar.throwing.parse("(((12)))", { maxDepth: 4 })).toStrictEqual({ ok: true, value: 12 });
    expect(grammar.throwing.parse("x").error).toMatchObject({ offset: 0, context: [] });
  });

  test("neither the input nor the result is kept", async () => {
    const size = 20_000_000;
    const heap = () => (collectGarbage(), process.memoryUsage().heapUsed);
    const before = heap();
    const result = (() => new WeakRef(grammar.boxed.parseOrThrow("x".repeat(size))))();
    await new Promise((resolve) => setTimeout(resolve));
    expect(heap() - before).toBeLessThan(size / 2);
    expect(result.deref()).toBeUndefined();
  });

  test.each([
    [
      "1\n-",
      [
        '> list at 1:1 "1\\n-"',
        '  > number at 1:1 "1\\n-"',
        "  < number matched to 1:2",
        '  > number at 2:1 "-"',
        "  < number failed at 2:1",
        '  > dash at 2:1 "-"',
        "  < dash matched to 2:2",
        "< list matched to 2:2",
      ],
    ],
    [
      "?",
      [
        '> list at 1:1 "?"',
        '  > number at 1:1 "?"',
        "  < number failed at 1:1",
        '  > dash at 1:1 "?"',
        "  < dash failed at 1:1",
        "< list matched to 1:1",
      ],
    ],
  ])("debug traces every entry and exit once, on %j", (input, lines) => {
    const log = vi.spyOn(console, "error").mockImplementation(() => {});
    grammar.traced.parse(input);
    expect(log.mock.calls.flat()).toEqual(lines);
  });

  test("a loop over an empty match that no analysis could foresee stops", () => {
    expect(() => grammar.stuck.parse("xxy")).toThrow(/A loop matched no text at line 1, column 3/);
  });
});

test.each(["reduce", "reduceRight"] as const)("a long chain of or, made by %s, takes no stack", (fold) => {
  const words = Array.from({ length: 10_000 }, (_, i): Parser<string> => string(`${i};`));
  const chain = words[fold]((rest, word) => (fold === "reduce" ? rest.or(word) : word.or(rest)));
  for (const word of ["0;", "5000;", "9999;"]) expect(chain.parseOrThrow(word)).toBe(word);
});

test("nested choices try their alternatives in order", () => {
  const arm = (i: number) => choice(...[..."abcdefghi".slice(0, i + 1)].map(char)).as(i);
  const three = (i: number) => arm(i).or(choice(arm(i + 1), arm(i + 2)));
  const nested = choice(choice(three(0), arm(3), arm(4)), arm(5), choice(arm(6), arm(7), arm(8).or(anyChar)));
  expect(nested.many().parseOrThrow("abcdefghij")).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, "j"]);
});

test("Either.cond runs only the side that it needs", () => {
  const never = () => expect.unreachable();
  expect(Either.cond(true, () => 1, never)).toStrictEqual({ ok: true, value: 1 });
  expect(
    Either.cond(
      () => false,
      never,
      () => "no",
    ),
  ).toStrictEqual({ ok: false, error: "no" });
});

test("layers that discard the value of the one below are still built once each", () => {
  let layer: Parser<unknown> = char("a");
  for (let i = 0; i < 60; i++) layer = layer.next(layer).hide();
  expect(layer.parse("aab")).toMatchObject({ ok: false, error: { offset: 2 } });
});
