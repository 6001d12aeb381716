import {
  char,
  charIn,
  choice,
  declareRegister,
  eof,
  pure,
  when,
  hexDigit,
  lazy,
  newline,
  notFollowedBy,
  seq,
  string,
  takeWhile,
  takeWhile1,
  type Parser,
} from "chervil";
import { createLexer } from "chervil/lexer";

/** Any value that JSON can hold. */
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

const numeric = { integersAreReals: true, leadingZeros: false, plusSign: "illegal" } as const;
const number = createLexer({ numeric }).nonlexeme.real.decimal.doubleRounded;

const ESCAPES: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };
const codeUnit = hexDigit
  .repeat({ min: 4, max: 4 })
  .text()
  .map((hex) => String.fromCharCode(parseInt(hex, 16)));
const shortEscape = charIn('"\\/bfnrt').map((letter) => ESCAPES[letter] ?? letter);
const escape = char("\\").next(shortEscape.or(char("u").next(codeUnit)));
const text = choice(takeWhile1(/[^"\\\x00-\x1f]/), escape)
  .many()
  .map((parts) => parts.join(""))
  .hide()
  .between(char('"'), char('"'))
  .label("string");

/** Whether a line end is white space, which is all that a text and a line differ in. */
const spansLines = declareRegister<boolean>();
const space = takeWhile(" \t")
  .skip(when(spansLines.get, takeWhile(" \t\r\n")))
  .hide();
const token = (text: string): Parser<string> => string(text).skip(space);

const nested = lazy(() => value);
const array = nested.sepBy(token(",")).between(token("["), char("]"));
const member = seq(text.skip(space).skip(token(":")), nested);
const object = member.sepBy(token(",")).map(Object.fromEntries).between(token("{"), char("}"));
const value: Parser<Json> = choice(
  text,
  number,
  object,
  array,
  string("true").as(true),
  string("false").as(false),
  string("null").as(null),
)
  .label("value")
  .skip(space);

/** A JSON text, as RFC 8259 defines it. The value is the one that `JSON.parse` gives. */
export const json: Parser<Json> = spansLines.local(pure(true), space.next(value));

const notBlank = notFollowedBy(newline).explain("a blank line holds no value: remove it");

/** One value on one line, then a line end or the end of input: a record of JSON Lines. */
export const jsonLine: Parser<Json> = spansLines.local(
  pure(false),
  space.next(notBlank).next(value).skip(newline.or(eof)),
);
