import * as c from "chervil";
import { attempt, char, choice, digit, lazy, letter, recursive, seq, type Parser } from "chervil";
import { claim, END, fails, Failure, salvages, says } from "../claim.js";

const grouped = (parts: unknown[]) => `(${parts.join("")})`;

const self = lazy(() => access);
const member = seq(self, char("."), letter).map(grouped);
const call = lazy(() => seq(access, char("["), access, char("]")).map(grouped));
export const access: Parser<string> = claim(
  "a rule may start with itself, through named parts",
  choice(member, call, letter).label("expression"),
  ["a", "a"],
  ["a.b[c.d].e", "(((a.b)[(c.d)]).e)"],
  ["", fails(0, ["expression"])],
  ["a?", fails(1, ['"."', '"["', END])],
  ["a.", fails(2, ["letter"])],
  ["a[", fails(2, ["expression"])],
  ["a[a[a[a]]]", new Failure([{ kind: "limit" }]), { maxDepth: 2 }],
);

const number = digit.map(Number);
const product = recursive<number>((product) =>
  choice(
    c.lift((a, _, b) => a * b, product, char("*"), number),
    number,
  ),
);
export const sum = claim(
  "left-recursive rules build on each other, group from the left, and use no stack",
  recursive<number>((sum) => product.or(c.lift((a, _, b) => a - b, sum, char("-"), product))),
  ["9-2*3-1", 2],
  ["0" + "-1".repeat(50_000), -50_000, { maxDepth: 1 }],
);

export const list = claim(
  "the other alternative may be empty",
  recursive<string>((list) => choice(seq(list, letter).map(grouped), c.pure(""))),
  ["", ""],
  ["ab", "((a)b)"],
);

export const committed = claim(
  "choice is committed on what follows the rule, and attempt gives that back",
  recursive<string>((rule) =>
    choice(
      attempt(seq(rule, char("."), digit)).map(grouped),
      seq(rule, char("."), letter).map(grouped),
      letter,
    ),
  ).skip(char("!").optional()),
  ["a.1.b!", "((a.1).b)"],
  ["a.!", fails(2, ["digit", "letter"])],
);

const blanks = c.takeWhile(" ").hide().trivia();
const at = (value: unknown, start: number, end: number) => `${value}@${start}-${end}`;
export const spans = claim(
  "a span starts where the whole rule did",
  recursive<string>((rule) =>
    choice(
      seq(rule, char("!").skip(blanks)).map(grouped).mapSpan(at),
      seq(rule, char("?").skip(blanks))
        .map(grouped)
        .mapPositions((value, start, end) => at(value, start.column, end.column)),
      blanks.next(letter).skip(blanks),
    ),
  ),
  [" a ! ? ! ", "(((a!)@1-4?)@2-7!)@1-8"],
);
export const everyStep = claim(
  "what stands round the whole choice applies at every step",
  recursive<string>((rule) =>
    choice(seq(rule, char("!")).map(grouped), letter)
      .mapSpan(at)
      .filter((value) => value.length < 20, "too long")
      .memo(),
  ),
  ["a!", "(a@0-1!)@0-2"],
  ["a!!!", says(3, "too long")],
);
export const texts = claim(
  "text and offsets are taken from the start of the rule",
  char(" ").next(
    recursive<unknown>((rule) => choice(seq(rule, char("!")).text(), seq(c.offset, rule, char("?")), letter)),
  ),
  [" a!!?", [1, "a!!", "?"]],
);
export const recovering = claim(
  "an alternative may recover",
  recursive<string>((rule) =>
    seq(rule, char("."), letter)
      .map(grouped)
      .recover(digit, () => "bad")
      .or(letter),
  ),
  ["a.1.b", salvages("(bad.b)", fails(2, ["letter"]))],
);
export const dynamic = claim(
  "flatMap may return a left-recursive rule",
  digit.flatMap((n) =>
    n === "1" ? access : recursive<string>((rule) => seq(rule, char(n)).map(grouped).or(letter)),
  ),
  ["1a.b", "(a.b)"],
  ["2a22", "((a2)2)"],
);
