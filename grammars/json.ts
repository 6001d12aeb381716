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
import { hint, toNextRecord } from "./common/hints.js";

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
const escape = char("\\").next(
  shortEscape.or(char("u").next(codeUnit)).explain("for a backslash, write two"),
);
const unclosed = hint(charIn("\t\r\n"), "close this string, or write \\n for a line end and \\t for a tab");
const text = choice(takeWhile1(/[^"\\\x00-\x1f]/), escape)
  .many()
  .map((parts) => parts.join(""))
  .hide()
  .between(char('"'), char('"').or(unclosed))
  .label("string");

/** Whether a line end is white space, which is all that a text and a line differ in. */
const spansLines = declareRegister<boolean>();
const space = takeWhile(" \t")
  .skip(when(spansLines.get, takeWhile(" \t\r\n")))
  .hide();
const token = (text: string): Parser<string> => string(text).skip(space);

/** Adds remarks on what may stand in the place of any token. */
const orStray = <A>(parser: Parser<A>): Parser<A> =>
  choice(
    parser,
    hint(charIn("/#"), "JSON has no comments"),
    hint(charIn("\r\n"), "in JSON Lines a value takes one line: read indented JSON with json"),
  );
const unquoted = orStray(
  hint(charIn(/[A-Za-z'‘“]/), "text needs straight double quotes, but for true, false and null"),
);

const commaBefore = (close: string, label: string): Parser<unknown> =>
  token(",").next(
    notFollowedBy(char(close)).explain("JSON allows no comma after the last item").label(label),
  );

const nested = lazy(() => value);
const array = nested.sepBy(commaBefore("]", "value")).between(token("["), orStray(char("]")));
const member = seq(text.or(unquoted).skip(space).skip(token(":")), nested);
const object = member
  .sepBy(commaBefore("}", "string"))
  .map(Object.fromEntries)
  .between(token("{"), orStray(char("}")));
const value: Parser<Json> = choice(
  text,
  number,
  object,
  array,
  string("true").as(true),
  string("false").as(false),
  string("null").as(null),
  unquoted,
)
  .label("value")
  .skip(space);

const secondValue = hint(charIn("{["), "JSON is one value: read a value on each line with jsonLines");

/** A JSON text, as RFC 8259 defines it. The value is the one that `JSON.parse` gives. */
export const json: Parser<Json> = spansLines.local(
  pure(true),
  value.between(space, orStray(secondValue).optional()),
);

const blankLines = takeWhile(" \t\r\n").hide();

/**
 * A record of JSON Lines: any blank lines, one value on one line, and a line end or the end of input.
 * It looks no further than that, so a stream can deliver it at once.
 */
export const jsonLine: Parser<Json> = toNextRecord(blankLines, "value")
  .next(spansLines.local(pure(false), value))
  .skip(newline.or(eof));

/** A whole text of JSON Lines. */
export const jsonLines: Parser<Json[]> = jsonLine.many().skip(blankLines);
