import * as c from "chervil";
import { char, charIn, choice, infixLeft, lazy, letter, precedence, type Parser } from "chervil";
import { claim, END, fails, says } from "../claim.js";

const binary = (op: string) => c.string(op).as((left: string, right: string) => `(${left}${op}${right})`);
const before = (op: string) => char(op).as((operand: string) => `(${op}${operand})`);
const after = (op: string) => char(op).as((operand: string) => `(${operand}${op})`);

const number = charIn(/[0-9]/).many1().text().map(Number).label("number");
const atom = choice(number, lazy(() => sum).between(char("("), char(")")));
export const sum: Parser<number> = claim(
  "the example of the README",
  precedence(
    atom,
    infixLeft(char("*").as((a: number, b: number) => a * b)),
    infixLeft(char("+").as((a: number, b: number) => a + b)),
  ),
  ["2*(3+4)", 14],
  ["2*(3+", fails(5, ['"("', "number"])],
  ["2*(3", fails(4, ['")"', '"*"', '"+"', "0-9"])],
);

export const left = claim(
  "chainLeft",
  c.chainLeft(letter, binary("-")),
  ["a", "a"],
  ["a-b-c", "((a-b)-c)"],
  ["a-", fails(2, ["letter"])],
);
export const right = claim(
  "chainRight",
  c.chainRight(letter, binary("^").or(binary("="))),
  ["a", "a"],
  ["a^b=c^d", "(a^(b=(c^d)))"],
  ["a^", fails(2, ["letter"])],
);
export const pre = claim(
  "chainPre",
  c.chainPre(before("-").or(before("~")), letter),
  ["a", "a"],
  ["-~a", "(-(~a))"],
  ["-", fails(1, ['"-"', '"~"', "letter"])],
);
export const post = claim(
  "chainPost",
  c.chainPost(letter, after("!").or(after("?"))),
  ["a", "a"],
  ["a!?", "((a!)?)"],
);
export const juxtaposed = claim("an operator may be empty", c.chainLeft(letter, binary("")), [
  "fxy",
  "((fx)y)",
]);
export const noLevels = claim("a table with no levels is its atom", precedence(letter.text()), ["a", "a"]);

const CHAINED = "this operator is non-associative, so it cannot be chained: add parentheses";
export const table: Parser<string> = claim(
  "precedence with all five fixities",
  precedence(
    letter.or(lazy(() => table).between(char("["), char("]"))),
    c.postfix(after("!")),
    c.prefix(before("-")),
    c.infixRight(binary("^")),
    infixLeft(binary("+"), binary("-")),
    c.infixNone(binary("<"), binary("==")),
    infixLeft(binary("&")),
  ),
  ["--a!!", "(-(-((a!)!)))"],
  ["a-b^c^-d+e", "((a-(b^(c^(-d))))+e)"],
  ["a+b<c&d==e", "(((a+b)<c)&(d==e))"],
  ["[a<b]<c", "((a<b)<c)"],
  ["a<b<c", says(3, CHAINED)],
  ["a<b==c", says(3, CHAINED)],
  ["a<b?", fails(3, ['"!"', '"&"', '"+"', '"-"', '"^"', END])],
  ["a<", fails(2, ['"-"', '"["', "letter"])],
);

const count = (op: string) => char(op).as((n: number) => n + 1);
export const long = claim(
  "operator chains use no stack",
  precedence(
    number,
    c.postfix(count("!")),
    c.prefix(count("-")),
    infixLeft(char("+").as((a: number, b: number) => a + b)),
  ),
  ["-".repeat(50_000) + "0" + "!".repeat(50_000) + "+1".repeat(50_000), 150_000],
);

const loosely = (op: string) => c.loosePrefix(before(op));
export const loose = claim(
  "a loose prefix may follow a tighter operator, and takes an operand of its own level",
  precedence(
    letter,
    c.prefix(before("~")),
    c.infixRight(binary("^")),
    loosely("-"),
    infixLeft(binary("*")),
    loosely("!"),
  ),
  ["a^-b", "(a^(-b))"],
  ["-a^b", "(-(a^b))"],
  ["a^--b^c*d", "((a^(-(-(b^c))))*d)"],
  ["~-a^b", "(~(-(a^b)))"],
  ["a*!b*c", "(a*(!(b*c)))"],
  ["a^", fails(2, ['"!"', '"-"', '"~"', "letter"])],
);
export const strict = claim(
  "a prefix may not",
  precedence(letter, c.infixRight(binary("^")), c.prefix(before("-"))),
  ["a^-b", fails(2, ["letter"])],
);
const bracketed: c.Level<string> = { over: (operand) => operand.map((value) => `[${value}]`) };
export const own = claim(
  "a grammar may make a level of its own",
  precedence(letter, infixLeft(binary("*")), bracketed, loosely("-")),
  ["a*-b", "[(a*(-[b]))]"],
);

const token = <A>(parser: Parser<A>) => parser.skip(c.takeWhile(" ").hide().trivia());
const at = (value: string, start: number, end: number) => `${value}@${start}-${end}`;
export const placed: Parser<string> = claim(
  "each kind of level gives the span of the operator and its operands",
  precedence(
    token(letter).or(lazy(() => placed).between(token(char("[")), token(char("]")))),
    c.postfix(token(after("!"))).mapSpan(at),
    c.prefix(token(before("~"))).mapSpan(at),
    c.infixRight(token(binary("^"))).mapSpan(at),
    c.loosePrefix(token(before("-"))).mapSpan(at),
    infixLeft(token(binary("+"))).mapSpan(at),
    c.infixNone(token(binary("<"))).mapSpan(at),
  ),
  ["a ", "a"],
  ["a ! ! ", "((a!)@0-3!)@0-5"],
  ["~ ~ a ", "(~(~a)@2-5)@0-5"],
  ["[a] + b + [c] ", "((a+b)@0-7+c)@0-13"],
  ["[a] ^ [b] ^ c ", "(a^(b^c)@6-13)@0-13"],
  ["a ^ - b ", "(a^(-b)@4-7)@0-7"],
  ["a < b ", "(a<b)@0-5"],
  ["a < b < c", says(6, CHAINED)],
);
const spaced = <A>(parser: Parser<A>) => c.attempt(c.takeWhile(" \n").trivia().next(parser));
export const placedTwice = claim(
  "a level may take both spans and positions, after leading trivia",
  precedence(
    spaced(letter),
    c.prefix(spaced(before("-"))).mapSpan(at),
    infixLeft(spaced(binary("+")))
      .mapSpan(at)
      .mapPositions((value, start, end) => at(value, start.line, end.line)),
  ),
  ["\n a +\n - b", "(a+(-b)@7-10)@2-10@2-3"],
);
const gap = c.takeWhile(" ").trivia().as("_");
const unseen = (op: string) => char(op).trivia();
export const blankOperands = claim(
  "an operand that is only trivia is no part of a span",
  precedence(
    letter.or(gap),
    c
      .infixRight(
        binary("^"),
        unseen("~").as((a: string, b: string) => `(${a}~${b})`),
      )
      .mapSpan(at),
  ),
  ["a^  ^b", "(a^(_^b)@4-6)@0-6"],
  ["a^ ~ ~b", "(a^(_~(_~b)@6-7)@6-7)@0-7"],
  ["a^ ~ ~ ", "(a^(_~(_~_)@4-4)@2-2)@0-2"],
  [" ~ ", "(_~_)@0-0"],
);
export const blankOperators = claim(
  "nor is an operator that is only trivia",
  precedence(
    letter.or(gap),
    c
      .prefix(
        before("-"),
        unseen("~").as((a: string) => `(~${a})`),
      )
      .mapSpan(at),
  ),
  ["-~a", "(-(~a)@2-3)@0-3"],
  ["-~~-a", "(-(~(~(-a)@3-5)@3-5)@3-5)@0-5"],
  ["-~~ ", "(-(~(~_)@2-2)@1-1)@0-1"],
);
