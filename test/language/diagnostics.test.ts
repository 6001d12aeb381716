import * as c from "chervil";
import { char, digit, eof, GrammarError, lazy, newline, notFollowedBy, seq, takeWhile } from "chervil";
import { describe, expect, test } from "vitest";
import { diagnose } from "../support/compile.js";
import { expectFault, expectWarnings } from "./diagnose.js";

const EMPTY_LOOP = /can match empty text/;
const LEFT_RECURSION = /Left recursion/;

describe("both engines place a fault in the grammar", () => {
  test.each([
    [
      "a loop made by a helper",
      EMPTY_LOOP,
      "const all = (item) => item.§sepBy(takeWhile(' '));",
      "export const p = all(digit.optional());",
    ],
    ["a loop made for an operator", EMPTY_LOOP, "export const p = §precedence(digit, prefix(pure(ID)));"],
    [
      "a cycle of two rules",
      LEFT_RECURSION,
      "export const p = §lazy(() => q).skip(digit);",
      "const q = digit.or(§lazy(() => p));",
    ],
    [
      "a rule at both ends of an alternative",
      /starts and ends with its own rule.*seq\(sum, plus, product\)/,
      "const self = §lazy(() => p);",
      "export const p = choice(seq(self, char('+').next(self.label('operand'))), digit);",
    ],
    ["a rule that is only itself", /nothing after it/, "export const p = §lazy(() => p);"],
    ["a rule with no other start", /every alternative/, "export const p = §lazy(() => p).skip(digit);"],
    [
      "a rule that is its own alternative",
      /nothing after it/,
      "export const p = choice(§lazy(() => p), digit);",
    ],
    [
      "left recursion after something optional",
      /not as the first part/,
      "export const p = choice(seq(letter.optional(), §lazy(() => p), char('!')), digit);",
    ],
    [
      "two rules that start with each other",
      /start with each other/,
      "export const p = choice(seq(§lazy(() => q), char('x')), digit);",
      "const q = choice(seq(§lazy(() => p), char('y')), letter);",
    ],
    [
      "a part of a left-recursive rule that is used by itself",
      /also used by itself.*filter/,
      "const call = seq(§lazy(() => rule), char('!'));",
      "const rule = choice(call, digit);",
      "export const p = seq(rule, char(';'), call);",
    ],
    [
      "left recursion whose rest can be empty",
      EMPTY_LOOP,
      "export const p = choice(seq(§lazy(() => p), letter.optional()), digit);",
    ],
    [
      "a register outside its scope",
      /used outside its scope/,
      "let leaked;",
      "const inner = §newRegister(digit, (r) => (leaked = r).get);",
      "export const p = inner.next(leaked.get);",
    ],
    [
      "a rule that is not yet defined",
      /used before it is defined/,
      "var later;",
      "export const p = digit.§next(later);",
      "later = digit;",
    ],
    [
      "a rule that is run too early",
      /used before it is defined/,
      "export const p = §lazy(() => later);",
      "p.parse('1');",
      "const later = digit;",
    ],
    [
      "a grammar with no end",
      /builds a new rule each time/,
      "const list = (item) => §lazy(() => seq(item, list(item)).optional());",
      "export const p = list(digit);",
    ],
    ["a wrong argument", /takes one character, not "ab"/, "export const p = §char('ab');"],
  ])("%s", (_, reason, ...lines) => expectFault(reason, ...lines));
});

const maybe = digit.optional();
const viaSelf = (wrap) => () => c.recursive((self) => wrap(self).skip(digit));

test.each([
  [EMPTY_LOOP, () => maybe.many1()],
  [EMPTY_LOOP, () => maybe.repeat({ max: 2 })],
  [EMPTY_LOOP, () => maybe.manyTill(eof)],
  [EMPTY_LOOP, () => maybe.fold(Array, c.CONST)],
  [EMPTY_LOOP, () => maybe.tryFold(Array, c.Either.right)],
  [EMPTY_LOOP, () => c.loop(maybe, eof)],
  [EMPTY_LOOP, () => c.chainRight(maybe, c.pure(Math.max))],
  [EMPTY_LOOP, () => newline.or(eof).many()],
  [EMPTY_LOOP, () => c.lookAhead(digit).many()],
  [EMPTY_LOOP, () => c.until(digit).many()],
  [EMPTY_LOOP, () => c.regex(/a*/).many()],
  [EMPTY_LOOP, () => digit.or(lazy(() => maybe.many()))],
  [LEFT_RECURSION, viaSelf((self) => c.attempt(self).label("x").memo())],
  [LEFT_RECURSION, viaSelf((self) => notFollowedBy(self))],
  [LEFT_RECURSION, viaSelf((self) => takeWhile(" ").next(self.many()))],
  [LEFT_RECURSION, viaSelf((self) => c.lookAhead(digit).next(self))],
  [LEFT_RECURSION, viaSelf((self) => digit.manyTill(self))],
  [LEFT_RECURSION, viaSelf((self) => c.newRegister(c.pure(true), (r) => c.when(r.get, self)))],
  [/write string\("a"\)/, () => seq("a")],
  [/Spread it/, () => c.choice([digit])],
  [/write regex\(pattern\)/, () => digit.skip(/a/)],
  [/not a pattern for one character/, () => c.charIn(/[a-z]+/)],
  [/half of a surrogate pair/, () => c.string("\ud83d")],
  [/takes a list of strings/, () => c.stringIn("ab")],
  [/takes a RegExp/, () => c.regex("a")],
  [/whole number of characters, not undefined/, () => c.take()],
  [/whole number of characters, not -1/, () => c.take(-1)],
  [/from 3 to 2 times/, () => digit.repeat({ min: 3, max: 2 })],
  [/as \{ min, max \}/, () => digit.repeat(3)],
  [/trailing must be/, () => digit.sepBy(digit, { trailing: true })],
  [/map\(\) takes a function, not 1/, () => digit.map(c.LIFTED(1))],
  [/fold\(\) takes a function, not an array/, () => digit.fold(c.EMPTY, c.CONST)],
  [/fold\(\) takes a function, not 0/, () => digit.fold(0, c.CONST)],
  [/takes a function, not "ab"/, () => c.charIn(c.LIFTED("ab"))],
  [/A level is made by infixLeft/, () => c.precedence(digit, char("+"))],
])("%s: %#", (reason, build) => {
  expect(() => build().parse("")).toThrow(GrammarError);
  expect(() => build().parse("")).toThrow(reason);
});

test("a turn that is empty only where it cannot start is no fault", () => {
  const line = notFollowedBy(eof).next(takeWhile(/[^\n]/)).skip(newline.or(eof));
  expect(line.many().parse("a\n\nb")).toEqual({ ok: true, value: ["a", "", "b"] });
});

test("a grammar that was run too early works once it is whole", () => {
  const early = lazy(() => later);
  expect(() => early.parse("1")).toThrow(/used before it is defined/);
  const later = digit;
  expect(early.parse("1")).toEqual({ ok: true, value: "1" });
});

test("a register inside the parser from a flatMap is interpreted, and refused by the compiler", async () => {
  const total = c.newRegister(c.pure(1), (r) =>
    digit
      .flatMap((d) => r.modify((x) => x * Number(d)))
      .many()
      .next(r.get),
  );
  expect(total.parse("234")).toEqual({ ok: true, value: 24 });
  const source = `import { digit, newRegister } from "chervil";
    export const p = newRegister(digit, (r) => digit.flatMap(() => r.get));`;
  expect(await diagnose(source)).toEqual([
    expect.stringMatching(/error: .* cannot use a register from outside/),
  ]);
});

describe("the compiler warns", () => {
  test("of dead alternatives, and of flatMap", () =>
    expectWarnings(
      [
        /Alternative 2 .* Factor out the common start/,
        /Alternative 2 .* never fails without consuming/,
        /Alternative 3 .* earlier ones consume every character/,
        /Alternative 2 .* takes "in" from the start of "int"/,
        /Alternative 2 .* takes "<" from the start of "<="/,
        /flatMap\(\) returns runs on the interpreter.*register/,
      ],
      "export const a = §choice(seq(string('if'), digit), seq(string('if'), letter));",
      "export const b = digit.many().§or(letter);",
      "export const c = §choice(digit, char('-'), string('0x'));",
      "export const d = string('in').skip(takeWhile(' ')).as(1).§or(string('int').label('type'));",
      "export const e = §choice(attempt(string('<')), attempt(string('<=')));",
      "export const f = digit.§flatMap((d) => char(d));",
    ));

  test("of nothing that is sound", () =>
    expectWarnings(
      [],
      "export const a = choice(string('<='), string('<'), string('in'), string('if'), letter, pure(0));",
      "export const b = choice(attempt(seq(char('a'), digit)), seq(char('a'), letter), fail('no'));",
      "export const c = choice(soft(char('.'), digit), string('..'), eof);",
      "export const d = choice(attempt(string('in').skip(notFollowedBy(letter))), string('index'), letter);",
      "export const e = choice(regex(/a/), char('b'), satisfy((x) => x < 'd'), char('e'));",
      "export const f = choice(char('é'), char('è'), digit.many().optional());",
      "export const g = recursive((self) => choice(attempt(seq(digit, char(':'), self)), digit));",
      "export const h = choice(attempt(seq(g, char('!'))), g);",
      "export const i = precedence(digit, infixNone(char('<').as(Math.min)), infixLeft(char('+').as(Math.max)));",
    ));
});
