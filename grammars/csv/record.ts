// One record of cells, once the separator is known.
import {
  attempt,
  char,
  charNotIn,
  choice,
  eof,
  fail,
  lift,
  lookAhead,
  newline,
  notFollowedBy,
  seq,
  string,
  takeWhile,
  takeWhile1,
  type Parser,
} from "chervil";

/** A line end, or the end of input. */
export const lineEnd = newline.or(eof);

const quote = char('"');
const piece = choice(takeWhile1(/[^"]/), string('""').as('"'));
const openQuoted = quote.next(piece.many().map((pieces) => pieces.join("")));

// Taken as text, `a, "b, c"` would silently be three cells.
const indentedQuote = attempt(seq(takeWhile1(" "), lookAhead(quote))).hide();

// Between tabs, most writers quote nothing. So `"Hi" she said` is text, if no tab or line end is in its quotes.
const quotation = choice(takeWhile1(/[^"\t\r\n]/), string('""'))
  .many()
  .between(quote, quote);
const opensWithQuotation = lookAhead(
  choice(seq(takeWhile1(" "), quotation), seq(quotation, takeWhile(" "), charNotIn("\t\r\n"))),
).hide();

/** The cells of one record, and its line end. `padding` may follow a closing quote. */
export function record(separator: string, padding = separator === " " ? "" : " "): Parser<string[]> {
  const plain = charNotIn(`${separator}\r\n`);
  // A quote in it is text too, as in `5" nail`.
  const bare = plain.many().text();
  const closingQuote = padding ? quote.skip(takeWhile(padding).hide()) : quote;
  // A quote on a later line with text after it most likely opens a later cell, and closes nothing.
  const quoted = lift(
    (text, isClosed, isWhole) => (isClosed && (isWhole || !/[\r\n]/.test(text)) ? text : undefined),
    openQuoted,
    closingQuote.as(true).optional(false),
    notFollowedBy(plain).as(true).optional(false),
  ).filter((text) => text !== undefined, "this quote is never closed");
  const asTyped = separator === "\t" ? [opensWithQuotation.next(bare)] : [];
  const refused = separator === " " ? [] : [indentedQuote.next(fail("remove the space before this quote"))];
  return choice(...asTyped, quoted, ...refused, bare)
    .hide()
    .sepBy1(char(separator))
    .skip(lineEnd.explain('a quoted cell ends at its quote: write "" for a quote inside it'));
}
