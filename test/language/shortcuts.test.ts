// The interpreter keeps what it learns of a character between parses, and puts off its notes. Neither may show.
import { attempt, char, choice, ID, lift, notFollowedBy, seq, string, type Parser } from "chervil";
import { expect, test } from "vitest";

test("alternatives that missed on a character give the same notes at any other offset and in any context", () => {
  const item = choice(char("a").label("first").context("inner"), char("b").hide());
  const parser = choice(char("(").next(item).context("round"), string("[[").next(item).context("square"));
  const errors = ["(x", "[[x", "(x"].map((text) => parser.parse(text).error);
  expect(errors).toMatchObject([
    { offset: 1, expected: ["first"], context: ["round", "inner"] },
    { offset: 2, expected: ["first"], context: ["square", "inner"] },
    { offset: 1, expected: ["first"], context: ["round", "inner"] },
  ]);
});

test("an alternative that calls back before it misses does so every time", () => {
  let calls = 0;
  const counted = notFollowedBy(char("a")).map(() => calls++);
  expect(
    choice(counted.next(char("b")), char("x"))
      .many()
      .parse("xxx").ok,
  ).toBe(true);
  expect(calls).toBe(4);
});

test("alternatives that share their parts in many layers are not tried in every way", () => {
  let layer: Parser<unknown> = char("a");
  for (let i = 0; i < 60; i++) layer = choice(seq(layer, char("b")), seq(layer, char("c")));
  expect(choice(char("x"), layer).parseOrThrow("x")).toBe("x");
});

test("a label covers what its parser expected, and not what was expected there before", () => {
  const labelled = attempt(char("b").optional().next(char("c"))).label("rest");
  expect(char("a").optional().next(labelled).parse("x").error.expected).toEqual(['"a"', "rest"]);
});

test("a term may take more arguments than its sequence has operands", () => {
  expect(lift(ID).skip(char("c")).parse("c")).toEqual({ ok: true, value: undefined });
});
