// A `required` can keep an error before the whole grammar fails with nothing consumed.
import { attempt, char, choice, lookAhead, pure, seq, soft, takeWhile, when, type Parser } from "chervil";
import { syntaxTree } from "chervil/editor";
import { expect, test } from "vitest";
import { compileSource } from "../support/compile.js";

const a = char("a").required(() => "a");
const pair = seq(a, char("b"));
const recovering = (parser: Parser<unknown>) => parser.recover(takeWhile(/[^;]/), () => null);

const GRAMMARS = {
  sequence: pair,
  twice: seq(a, a, char("b")),
  recover: recovering(pair),
  recoverLater: seq(recovering(seq(char("x").optional(), pair)), char(";")),
  memo: pair.memo(),
  filter: a.filter(() => false),
  many1: seq(pair.many1(), char(";")),
  manyTill: pair.manyTill(char(";")),
  counted: pair.repeat(pure(2)),
  branch: when(pure(true), pair),
  first: choice(pair, char("c")),
  last: choice(char("c"), pair),
  attempt: attempt(pair),
  lookAhead: lookAhead(pair),
  soft: soft(a, char("b")),
  flatMap: pure(0).flatMap(() => pair),
  flatMapAttempt: pure(0).flatMap(() => attempt(pair)),
  flatMapLater: seq(
    a,
    pure(0).flatMap(() => pair),
  ),
};

test.each(Object.entries(GRAMMARS))("a tree keeps the errors of a required under %s", (_, grammar) => {
  const tree = syntaxTree(grammar);
  for (const text of ["", "?", "a?", "b?", "bb?", "x?", "x?;?", "ab?", "aba?"]) {
    const { errors = [] } = grammar.parse(text);
    expect(tree.parse(text).errors?.slice(0, errors.length) ?? [], JSON.stringify(text)).toEqual(errors);
  }
});

test("compiled, it keeps the error of a required that flatMap returns", async () => {
  const { compiled, grammar } = await compileSource(`
    import { char, pure, seq } from "chervil";
    import { syntaxTree } from "chervil/editor";
    const pair = seq(char("a").required(() => "a"), char("b"));
    export const plain = pure(0).flatMap(() => pair);
    export const tree = syntaxTree(plain);`);
  const { errors } = grammar.plain.parse("?");
  expect(errors.map(({ expected }) => expected)).toEqual([['"a"'], ['"b"']]);
  expect(compiled.tree.parse("?").errors).toEqual(errors);
});
