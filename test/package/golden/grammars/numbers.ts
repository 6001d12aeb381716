import { eof, takeWhile1, type Parser } from "chervil";
import { createLexer } from "chervil/lexer";

const whitespace = " \t\n\v\f\r";
const lexer = createLexer({
  numeric: { integersAreReals: true, leadingDot: true, trailingDot: true },
  space: { whitespace },
});

// A lexeme would take `1-2` for two numbers, since the space after it may be empty.
const gap = takeWhile1(whitespace).hide().or(eof).label("white space");

/** Decimal integers and reals, separated by white space. Each has the bits of `Number(text)`. */
export const numbers: Parser<number[]> = lexer.fully(
  lexer.nonlexeme.real.decimal.doubleRounded.skip(gap).many(),
);
