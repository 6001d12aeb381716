import {
  attempt,
  caseless,
  char,
  charNotIn,
  choice,
  eof,
  GrammarError,
  match,
  newline,
  notFollowedBy,
  seq,
  soft,
  start,
  takeWhile,
  takeWhile1,
  unit,
  when,
  type Parser,
} from "chervil";
import { toNextRecord } from "./common/hints.js";
import { lineEnd, record } from "./csv/record.js";
import { likeliestSeparator } from "./csv/separator.js";

const SEPARATORS = [",", ";", "\t", "|"];

const blankLines = newline
  .or(soft(takeWhile1(" "), lineEnd))
  .many()
  .hide();

const records = (separator: string, blanks: Parser<unknown> = blankLines): Parser<string[][]> =>
  notFollowedBy(eof).next(record(separator)).skip(blanks).many();

/** A spreadsheet's `sep=;` line, which may be in quotes. Yields the separator. */
const declaration = caseless("sep=").next(charNotIn('"\r\n'));
const sepLine = attempt(declaration.between(char('"'), char('"')).or(declaration).skip(lineEnd)).hide();

// UTF-16 that was turned into a string as if it were UTF-8 would otherwise pass for CSV.
const soundText = notFollowedBy(seq(takeWhile(/[^\0\r\n]/), char("\0"))).explain(
  "this line holds a NUL, as UTF-16 does if it is read as UTF-8: pass the file's bytes, not a string",
);

/** Reads up to the first record, and yields the separator that `csv` uses. */
export const csvSeparator: Parser<string> = choice(
  sepLine.filter(
    (declared) => SEPARATORS.includes(declared),
    (declared) => `to read cells separated by "${declared}", use csvWith("${declared}")`,
  ),
  blankLines.next(likeliestSeparator),
).between(soundText, blankLines);

/**
 * RFC 4180 records, with any line ending. The separator is a comma, a semicolon, a tab or a pipe: the one
 * that a `sep=` line names, or else the one that makes clearly the best table. Blank lines are skipped.
 */
export const csv: Parser<string[][]> = match(csvSeparator, SEPARATORS, (separator) => records(separator));

/** How `csvWith` and `csvRowWith` read. */
export interface CsvOptions {
  /** Makes a blank line a record of one cell, as a file of one column needs for its empty values. */
  keepBlankLines?: boolean;
}

/** What may stand before the first record, when the caller has chosen the separator. */
function opening(caller: string, separator: string): Parser<unknown> {
  if (!/^[^"\r\n]$/u.test(separator)) {
    const given = JSON.stringify(separator);
    throw new GrammarError(`${caller}() takes one character other than a quote or a line end, not ${given}.`);
  }
  const agreeing = sepLine.filter(
    (declared) => declared === separator,
    (declared) => `this file's separator is ${JSON.stringify(declared)}, not ${JSON.stringify(separator)}`,
  );
  return seq(soundText, agreeing.optional());
}

/** Like `csv`, with a fixed separator: any one character but a quote or a line end. */
export function csvWith(separator: string, options: CsvOptions = {}): Parser<string[][]> {
  const blanks = options.keepBlankLines ? unit : blankLines;
  return seq(opening("csvWith", separator), blanks).next(records(separator, blanks));
}

/** The next record of `csvWith(separator, options)`, for streams. */
export function csvRowWith(separator: string, options: CsvOptions = {}): Parser<string[]> {
  const ifFirst = start.hide().as(true).optional(false);
  const before = seq(
    when(ifFirst, opening("csvRowWith", separator)),
    options.keepBlankLines ? unit : blankLines,
  );
  return toNextRecord(before, "record").next(record(separator));
}

/** `csvRowWith(",")`. It and the next three are here to be compiled. */
export const commaRow: Parser<string[]> = csvRowWith(",");
/** `csvRowWith(";")`. */
export const semicolonRow: Parser<string[]> = csvRowWith(";");
/** `csvRowWith("\t")`. */
export const tabRow: Parser<string[]> = csvRowWith("\t");
/** `csvRowWith("|")`. */
export const pipeRow: Parser<string[]> = csvRowWith("|");

/** One comma-separated record and its line end, strictly as it stands. An empty line has no cells. */
export const csvRecord: Parser<string[]> = choice(
  newline.map((): string[] => []),
  notFollowedBy(eof).next(record(",", "")),
).label("record");
