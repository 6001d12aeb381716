import { char, charIn, choice, digit, lookAhead, seq, soft, type Parser } from "chervil";

/** A date, a time or both. It stays text, since a `Date` holds neither a local time nor nanoseconds. */
export interface TomlDateTime {
  kind: "datetime" | "datetime-local" | "date-local" | "time-local";
  /** As it was written. */
  text: string;
}

const digits = (count: number): Parser<number> => digit.repeat({ min: count, max: count }).text().map(Number);
const upTo = (most: number, name: string): Parser<number> =>
  digits(2).filter((value) => value <= most, `out of range: ${name} is from 00 to ${most}`);

function daysIn(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

const date = seq(digits(4).skip(char("-")), digits(2).skip(char("-")), digits(2)).filter(
  ([year, month, day]) => month >= 1 && month <= 12 && day >= 1 && day <= daysIn(year, month),
  "there is no such date",
);

const hourAndMinute = seq(upTo(23, "an hour"), char(":"), upTo(59, "a minute"));
// 60 is a leap second.
const seconds = seq(char(":"), upTo(60, "a second"), seq(char("."), digit.many1()).optional());
const time = seq(hourAndMinute, seconds.optional());
const zone = charIn("Zz").or(seq(charIn("+-"), hourAndMinute));

const beforeTime = charIn("Tt").or(soft(char(" "), lookAhead(digit)).hide());
const timeOfDate = seq(beforeTime, time).next(zone.as("datetime").optional("datetime-local"));

/** Any of the four kinds. It consumes nothing of a number. */
export const dateOrTime: Parser<TomlDateTime> = choice(
  lookAhead(seq(digits(4), char("-")))
    .hide()
    .next(date)
    .next(timeOfDate.optional("date-local")),
  lookAhead(seq(digits(2), char(":")))
    .hide()
    .next(time)
    .as("time-local"),
)
  .withText()
  .map(([kind, text]) => ({ kind, text }));
