import type { Parser } from "chervil";
import { createLexer } from "chervil/lexer";

const plain = createLexer();
const grouped = createLexer({ numeric: { separator: { char: "_" }, integersAreReals: true } });

export const hexadecimal: Parser<number[]> = plain.fully(plain.lexeme.natural.hexadecimal.safe.many());
export const separated: Parser<number[]> = grouped.fully(grouped.lexeme.real.decimal.double.many());
export const float32: Parser<number[]> = plain.fully(plain.lexeme.real.decimal.float.many());
export const binary: Parser<number[]> = plain.fully(plain.lexeme.natural.binary.safe.many());
