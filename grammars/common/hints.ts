import { attempt, empty, eof, notFollowedBy, type Parser } from "chervil";

/** A last alternative, which always fails. Where `mistake` stands, it adds the `message` to the error. */
export const hint = (mistake: Parser<unknown>, message: string): Parser<never> =>
  notFollowedBy(mistake).explain(message).next(empty);

/** Skips the `blanks` before a record. If the input ends there, it fails with the words that end a stream. */
export const toNextRecord = (blanks: Parser<unknown>, label: string): Parser<unknown> =>
  attempt(blanks.next(notFollowedBy(eof).explain("no record is left").label(label)));
