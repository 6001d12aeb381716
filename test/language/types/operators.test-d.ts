import {
  chainLeft,
  chainPost,
  chainPre,
  chainRight,
  char,
  choice,
  digit,
  infixLeft,
  infixNone,
  infixRight,
  lazy,
  loosePrefix,
  postfix,
  precedence,
  prefix,
  stringIn,
  type Level,
  type Parser,
  type Position,
} from "chervil";
import { expectTypeOf, test } from "vitest";

type Num = { kind: "num"; n: number };
type Binary = { kind: "binary"; op: string; left: Expr; right: Expr };
type Unary = { kind: "unary"; operand: Expr };
type Expr = Num | Binary | Unary;

const number = digit.map(Number);
const num = number.map((n): Num => ({ kind: "num", n }));
const wide = (op: string) =>
  char(op).as((left: Expr, right: Expr): Expr => ({ kind: "binary", op, left, right }));
const narrow = (op: string) =>
  char(op).as((left: Expr, right: Expr): Binary => ({ kind: "binary", op, left, right }));
const unary = (op: string) => char(op).as((operand: Expr): Unary => ({ kind: "unary", operand }));

test("the atom may be narrower than the operators", () => {
  const chains = [chainLeft(num, wide("+")), chainRight(num, wide("+"))] as const;
  expectTypeOf(chains).toEqualTypeOf<readonly [Parser<Expr>, Parser<Expr>]>();
  const table = precedence(num, infixRight(wide("^")), infixLeft(wide("+"), wide("-")), infixNone(wide("<")));
  expectTypeOf(table).toEqualTypeOf<Parser<Expr>>();
  const bit = choice(char("0").as(0), char("1").as(1));
  const sum = precedence(bit, infixLeft(char("+").as((a: number, b: number) => a + b)));
  expectTypeOf(sum).toEqualTypeOf<Parser<number>>();
});

test("operators may be a choice", () => {
  const chain = chainLeft(num, choice(wide("+"), narrow("-")));
  const table = precedence(
    num,
    infixLeft(choice(wide("+"), narrow("-"))),
    infixLeft(narrow("|").or(wide("&"))),
  );
  expectTypeOf(choice(chain, table)).toEqualTypeOf<Parser<Expr>>();
  const sum = chainLeft(
    number,
    choice(
      char("+").as((a, b) => a + b),
      char("-").as((a, b) => a - b),
    ),
  );
  expectTypeOf(sum).toEqualTypeOf<Parser<number>>();
  // @ts-expect-error One alternative is not a number.
  const wrong: Parser<number> = choice(number, digit);
  // @ts-expect-error Text is not a parser.
  choice(wrong, "1");
});

test("and so may what each operator returns", () => {
  const chains = [
    chainLeft(num, narrow("+")),
    chainRight(num, narrow("+")),
    chainPre(unary("-"), num),
    chainPost(num, unary("!")),
  ] as const;
  expectTypeOf(chains).toEqualTypeOf<readonly [Parser<Expr>, Parser<Expr>, Parser<Expr>, Parser<Expr>]>();
  const table = precedence(
    num,
    postfix(unary("!")),
    prefix(unary("-")),
    infixRight(narrow("^")),
    infixLeft(narrow("+"), wide("-")),
    infixNone(narrow("<")),
  );
  expectTypeOf(table).toEqualTypeOf<Parser<Expr>>();
  const levels = [prefix(unary("-")), infixLeft(narrow("+"))];
  expectTypeOf(precedence(num, ...levels)).toEqualTypeOf<Parser<Expr>>();
});

test("operators take their types from the atom", () => {
  const sum = precedence(number, prefix(char("-").as((a) => -a)), infixLeft(char("+").as((a, b) => a + b)));
  expectTypeOf(sum).toEqualTypeOf<Parser<number>>();
  const chain = chainLeft(
    number,
    char("+").as((a, b) => a + b),
  );
  expectTypeOf(chain).toEqualTypeOf<Parser<number>>();
  const general = precedence(number, infixLeft(char("|").as(Math.max)));
  expectTypeOf(general).toEqualTypeOf<Parser<number>>();
  expectTypeOf(precedence(number)).toEqualTypeOf<Parser<number>>();
});

test("or from the annotation of the rule", () => {
  const expr: Parser<Expr> = precedence(
    choice(num, lazy(() => expr).between(char("("), char(")"))),
    prefix(char("-").as((operand) => ({ kind: "unary", operand }))),
    infixLeft(stringIn(["+", "-"]).map((op) => (left, right) => ({ kind: "binary", op, left, right }))),
  );
  const flat: Parser<Expr> = precedence(
    num,
    infixLeft(char("+").as((left: Expr, right: Expr) => ({ kind: "binary", op: "+", left, right }))),
  );
  const chain: Parser<Expr> = chainLeft(
    num,
    char("+").as((left: Expr, right: Expr) => ({ kind: "binary", op: "+", left, right })),
  );
  const explicit = precedence<Expr>(
    num,
    infixLeft(char("+").as((left, right) => ({ kind: "binary", op: "+", left, right }))),
  );
  expectTypeOf(choice(expr, flat, chain, explicit)).toEqualTypeOf<Parser<Expr>>();
});

test("an operator must fit its operands", () => {
  const plus = char("+").as((a: number, b: number) => a + b);
  const less = char("<").as((a: number, b: number) => a < b);
  const negate = char("-").as((a: Num) => a);
  // @ts-expect-error The atom is a string.
  precedence(digit, infixLeft(plus));
  // @ts-expect-error The result cannot be an operand.
  precedence(number, infixLeft(less));
  // @ts-expect-error The atom is a string.
  chainLeft(digit, plus);
  // @ts-expect-error A prefix operator has one operand.
  prefix(wide("+"));
  // @ts-expect-error A looser level gets what a tighter one returns.
  precedence(num, infixLeft(narrow("*")), prefix(negate));
});

test("a level with spans keeps its type, and may finish what its operators build", () => {
  const same = precedence(
    num,
    loosePrefix(unary("-")).mapSpan((value) => value),
    infixLeft(wide("+")).mapPositions(
      (value, start) => (expectTypeOf(start).toEqualTypeOf<Position>(), value),
    ),
  );
  expectTypeOf(same).toEqualTypeOf<Parser<Expr>>();

  type Placed = { operands: Placed[]; start: number };
  const leaf = digit.mapSpan((_, start): Placed => ({ operands: [], start }));
  const unplaced = infixLeft(char("+").as((left: Placed, right: Placed) => ({ operands: [left, right] })));
  const placed = unplaced.mapSpan((node, start) => ({ ...node, start }));
  expectTypeOf(precedence(leaf, placed)).toEqualTypeOf<Parser<Placed>>();
  // @ts-expect-error Its nodes have no start.
  precedence(leaf, unplaced);
});

test("a level of the grammar's own needs only over", () => {
  const own: Level<Expr> = { over: (operand) => operand };
  expectTypeOf(precedence(num, own, infixLeft(wide("+")))).toEqualTypeOf<Parser<Expr>>();
});
