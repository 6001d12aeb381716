import {
  attempt,
  caseless,
  char,
  charIn,
  charNotIn,
  choice,
  eof,
  fail,
  GrammarError,
  lift,
  lookAhead,
  match,
  newline,
  notFollowedBy,
  seq,
  soft,
  string,
  takeWhile,
  takeWhile1,
  type Either,
  type Parser,
} from "chervil";

const SEPARATORS = [",", ";", "\t"];

const quote = char('"');
const lineEnd = newline.or(eof);
const blankLines = newline
  .or(soft(takeWhile1(" "), lineEnd))
  .many()
  .hide();

const piece = choice(takeWhile1(/[^"]/), string('""').as('"'));
const openQuoted = quote.next(piece.many().map((pieces) => pieces.join("")));

/** The text up to a separator or a line end. A quote in it is text too, as in `5" nail`. */
const bare = (separators: string): Parser<string> => charNotIn(`${separators}\r\n`).many().text();

// Taken as text, `a, "b, c"` would silently be three cells.
const indentedQuote = attempt(seq(takeWhile1(" "), lookAhead(quote))).hide();

function record(separator: string): Parser<string[]> {
  const atCellEnd = notFollowedBy(charNotIn(`${separator}\r\n`));
  // A quote on a later line with text after it most likely opens a later cell, and closes nothing.
  const quoted = lift(
    (text, isClosed, isWhole) => (isClosed && (isWhole || !/[\r\n]/.test(text)) ? text : undefined),
    openQuoted,
    quote.as(true).optional(false),
    atCellEnd.as(true).optional(false),
  ).filter((text) => text !== undefined, "this quote is never closed");
  const refused = separator === " " ? [] : [indentedQuote.next(fail("remove the space before this quote"))];
  return choice(quoted, ...refused, bare(separator))
    .hide()
    .sepBy1(char(separator))
    .skip(lineEnd.explain('a quoted cell ends at its quote: write "" for a quote inside it'));
}

const records = (separator: string): Parser<string[][]> =>
  notFollowedBy(eof).next(record(separator)).skip(blankLines).many();

/** A spreadsheet's `sep=;` line, which may be in quotes. Yields the separator. */
const declaration = caseless("sep=").next(charNotIn('"\r\n'));
const sepLine = attempt(declaration.between(quote, quote).or(declaration).skip(lineEnd)).hide();

const anyCell = seq(seq(openQuoted, quote.optional()).optional(), bare(SEPARATORS.join("")));

/** For each of the separators, how many the next record has outside quotes. */
const tally = seq(blankLines, anyCell).next(
  charIn(SEPARATORS.join(""))
    .skip(anyCell)
    .fold(
      () => SEPARATORS.map(() => 0),
      (counts, separator) => (counts[SEPARATORS.indexOf(separator)]!++, counts),
    ),
);

const sample = seq(lookAhead(takeWhile(/[^\r\n]/)), lookAhead(tally.sepBy1(newline, { max: 20 })));

/** The counts of one record that the next has too. The others are zero. */
const shared = (counts: number[], next: number[] = []): number[] =>
  counts.map((count, i) => (count === next[i] ? count : 0));

const commonest = (counts: number[]): string[] =>
  SEPARATORS.filter((_, i) => counts[i]! > 0 && counts[i] === Math.max(...counts));

/** The first record's commonest separator. If it has several, those that the second has as many of go first. */
function likeliest([firstLine, tallies]: [string, number[][]]): Either<string, string> {
  const steady = tallies.map((counts, row) => shared(counts, tallies[row + 1]));
  const top = steady.findIndex((counts) => counts.some(Boolean));
  const [best = ",", rival] = commonest(top === 0 ? steady[0]! : tallies[0]!);
  if (rival !== undefined) {
    const choices = `${JSON.stringify(best)} or ${JSON.stringify(rival)}`;
    return { ok: false, error: `the separator could be ${choices}: add a sep= line, or use csvWith()` };
  }
  // A table starts where two records agree. A title above it has no separator, but for those of prose.
  const isTitle = !tallies[0]!.some(Boolean) || !/\t|[,;](?! )/.test(firstLine);
  const isEmpty = !/[^ \t,;]/.test(firstLine);
  const fits = top < 0 || steady[top]![SEPARATORS.indexOf(best)]! > 0;
  if (fits || !(isTitle || isEmpty)) return { ok: true, value: best };
  const other = JSON.stringify(commonest(steady[top]!)[0]);
  const what = isEmpty ? "an empty row" : "a title";
  const advice = `remove it, add a sep= line, or use csvWith(${other})`;
  return { ok: false, error: `this looks like ${what} above cells separated by ${other}: ${advice}` };
}

// UTF-16 that was turned into a string as if it were UTF-8 would otherwise pass for CSV.
const soundText = notFollowedBy(seq(takeWhile(/[^\0\r\n]/), char("\0"))).explain(
  "this line holds a NUL, as UTF-16 does if it is read as UTF-8: pass the file's bytes, not a string",
);

const separator = choice(
  sepLine.filter(
    (declared) => SEPARATORS.includes(declared),
    (declared) => `to read cells separated by "${declared}", use csvWith("${declared}")`,
  ),
  blankLines.next(sample.mapFilter(likeliest)),
);

/**
 * RFC 4180 records, with any line ending. The separator is a comma, a semicolon or a tab: the one that
 * a `sep=` line names, or else the one that the first record uses. Blank lines are skipped.
 */
export const csv: Parser<string[][]> = match(separator.between(soundText, blankLines), SEPARATORS, records);

/** Like `csv`, with a fixed separator: any one character but a quote or a line end. */
export function csvWith(separator: string): Parser<string[][]> {
  if (!/^[^"\r\n]$/u.test(separator)) {
    const given = JSON.stringify(separator);
    throw new GrammarError(`csvWith() takes one character other than a quote or a line end, not ${given}.`);
  }
  const agreeing = sepLine.filter(
    (declared) => declared === separator,
    (declared) => `this file's separator is ${JSON.stringify(declared)}, not ${JSON.stringify(separator)}`,
  );
  return seq(soundText, agreeing.optional(), blankLines).next(records(separator));
}

/** One comma-separated record and its line end, for streams. An empty line has no cells. */
export const csvRecord: Parser<string[]> = choice(
  newline.map((): string[] => []),
  notFollowedBy(eof).next(record(",")),
).label("record");
