import * as c from "chervil";
import {
  APP_H,
  BLACK,
  char,
  COMPOSE,
  COMPOSE_H,
  CONS,
  CONST,
  digit,
  EMPTY,
  EQ_H,
  FLIP,
  FLIP_CONST,
  FLIP_H,
  ID,
  IF_S,
  LAM_S,
  LET_S,
  letter,
  LIFTED,
  makeQ,
  pure,
  seq,
  UNIT,
  type Defunc,
} from "chervil";
import { claim, fails, salvages, says } from "../claim.js";

const number = digit.map(BLACK(Number));
const double = BLACK((n: number) => n * 2);
const next = makeQ((n: number) => n + 1, "(n) => n + 1");
const minus = BLACK((x: number) => (y: number) => x - y);
const add = BLACK((x: number, y: number) => x + y);
const isOdd = BLACK((n: number) => n % 2 === 1);
const each = (...fs: ((n: number) => unknown)[]) =>
  seq(...fs.map((f) => c.lookAhead(number).map(f))).skip(number);

export const functions = claim(
  "each constant and constructor, in map",
  each(
    ID,
    APP_H(APP_H(COMPOSE, double), next),
    COMPOSE_H(next, double),
    APP_H(APP_H(FLIP, minus), 1),
    APP_H(FLIP_H(minus), LIFTED(2)),
    APP_H(CONST, "k"),
    APP_H(FLIP_CONST, "k"),
    APP_H(FLIP_H(CONS), EMPTY),
    EQ_H(5),
    LAM_S((n: Defunc<number>) => IF_S(APP_H(isOdd, n), n, UNIT)),
    LAM_S((n: Defunc<number>) => LET_S(APP_H(double, n), (m) => APP_H(APP_H(minus, m), n))),
  ),
  ["5", [5, 12, 11, 4, 3, "k", 5, [5], true, 5, 5]],
  ["2", [2, 6, 5, 1, 0, "k", 2, [2], false, undefined, 2]],
);
export const values = claim(
  "terms as values",
  seq(
    pure(UNIT),
    pure(APP_H(double, 4)),
    char("x").as(makeQ(Math.PI, "Math.PI")),
    digit.many1().optional(EMPTY),
    digit.optional(IF_S(false, 1, LIFTED({ a: [null] }))),
  ),
  ["x", [undefined, 8, Math.PI, [], { a: [null] }]],
);
export const fresh = claim(
  "EMPTY is a new array each time",
  char("x")
    .as(EMPTY)
    .many()
    .map(([p, q]) => p === q),
  ["xx", false],
);
export const escaping = claim(
  "a function term is a plain function in a result",
  seq(pure(ID), char("x").as(CONST), pure(CONS)).map(([id, first, cons]) => [
    id(1),
    first(2)(3),
    cons(4)([5]),
  ]),
  ["x", [1, 2, [4, 5]]],
);
export const applied = claim(
  "terms in ap, lift and the chains",
  seq(
    c.ap(number.map(minus), number),
    c.lift(add, number, number),
    c.ap(char("*").as(double).optional(ID), number),
    c.precedence(
      number,
      c.prefix(char("*").as(double)),
      c.postfix(char("'").as(next)),
      c.infixLeft(char("+").as(add)),
    ),
  ),
  ["53127*1'+2", [2, 3, 7, 5]],
);
export const sets = claim(
  "terms as sets",
  seq(
    c.satisfy(EQ_H("a")),
    c.takeWhile(EQ_H(LIFTED("é"))),
    c.charNotIn(EQ_H("a")),
    c.charIn(APP_H(CONST, true)),
    c.takeWhile1(BLACK((x: string) => x > "w")),
  ),
  ["aééb😀xy", ["a", "éé", "b", "😀", "xy"]],
  ["b", fails(0, ["a matching character"])],
);
export const filters = claim(
  "terms as tests and messages",
  seq(
    number.filter(isOdd, LIFTED("even")),
    number.filter(isOdd, IF_S(true, "chosen", "other")),
    number.filter(isOdd, makeQ("quoted", '"quoted"')),
    number.filter(EQ_H(1), BLACK(String)),
    number.mapFilter(
      BLACK((n: number) =>
        c.Either.cond(
          n > 0,
          () => n,
          () => "zero",
        ),
      ),
    ),
  ),
  ["11111", [1, 1, 1, 1, 1]],
  ["2", says(0, "even")],
  ["12", says(1, "chosen")],
  ["112", says(2, "quoted")],
  ["1112", says(3, "2")],
  ["11110", says(4, "zero")],
);
export const folds = claim(
  "terms in folds and registers",
  seq(
    number.fold(APP_H(CONST, 10), add),
    letter.tryFold(
      BLACK(() => ""),
      BLACK((all: string, one: string) => c.Either.right<string, string>(one + all)),
    ),
    c.newRegister(pure(LIFTED(3)), (n) => n.modify(double).next(n.modify(ID)).next(n.get)),
  ),
  ["12ab", [13, "ba", 6]],
);
export const selective = claim(
  "terms in the selective combinators",
  seq(
    c.branch(c.eitherOr(number, letter), pure(ID), pure(double)),
    c.select(c.eitherOr(letter, number), pure(next)),
    c.conditional(
      number,
      [
        [EQ_H(1), pure("one")],
        [isOdd, pure("odd")],
      ],
      pure("even"),
    ),
    c.match(number, [LIFTED(1), APP_H(double, 1)], (n) => c.take(n), c.empty),
    c.when(pure(LIFTED(false)), digit),
  ),
  ["4432ab", [8, 5, "odd", "ab", undefined]],
  ["xy11a", ["x", "y", "one", "a", undefined]],
);
export const fallback = claim(
  "a term as a fallback",
  seq(letter, digit).recover(letter, APP_H(CONST, "bad")),
  ["ab", salvages("bad", fails(1, ["digit"]))],
);
const sameList = () => letter.map(APP_H(CONST, c.EMPTY));
const [oneList, otherList] = [sameList(), sameList()];
export const madeOnce = claim(
  "a callback that a term makes is made once for its parser, wherever that is used",
  seq(oneList, oneList, otherList).map(([a, b, other]) => [a === b, a === other]),
  ["abc", [true, false]],
);
export const arity = claim(
  "a function that a term makes has its parameters as its length",
  letter.map(CONST).map((f) => f.length),
  ["a", 1],
);
