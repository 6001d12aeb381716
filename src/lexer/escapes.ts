import type { Parser } from "../combinators/parser.js";
import { attempt, choice, empty } from "../combinators/structure.js";
import { charIn, string, stringIn } from "../combinators/text.js";
import type { EscapesDescription, NumericEscape } from "./description.js";
import { digitRun } from "./digits.js";
import { hiddenChar, skipMany, withOpening } from "./parts.js";

/** The mapped escapes of a description that gives none. */
export const USUAL_ESCAPES = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

/** The escape character of a description. */
export const escapeCharacter = ({ begin = "\\" }: EscapesDescription = {}): string => begin;

/** An escape, and the text that it stands for. `closers` are the quotes that need one. */
export function escapeSequence(
  escapes: EscapesDescription,
  closers: string,
  within: "string" | "character",
): Parser<string> {
  const begin = escapeCharacter(escapes);
  const { mapped = USUAL_ESCAPES, numeric = [], gaps, literals = begin + closers, kept } = escapes;
  const inString = within === "string";
  const meanings = new Map(Object.entries(mapped).filter(([, text]) => inString || [...text].length === 1));
  const longestFirst = [...numeric].sort((a, b) => (b.prefix?.length ?? 0) - (a.prefix?.length ?? 0));
  const kinds = [
    meanings.size > 0 ? stringIn(meanings.keys()).map((key) => meanings.get(key)!) : empty,
    ...longestFirst.map(numericEscape),
    gaps && inString ? gap(begin) : empty,
    charIn(literals),
    kept !== undefined && inString ? charIn(kept).map((char) => begin + char) : empty,
  ];
  const rest = choice(...kinds.filter((kind) => kind !== empty)).label("escape sequence");
  return withOpening(hiddenChar(begin).next(rest), "bad escape sequence");
}

function gap(begin: string): Parser<string> {
  return skipMany(hiddenChar(/\p{White_Space}/u), { min: 1 })
    .next(string(begin).explain("unclosed gap in a string"))
    .as("");
}

function numericEscape(escape: NumericEscape): Parser<string> {
  const { prefix, suffix, max = 0x10ffff, surrogates = true } = escape;
  const range = `escape out of range: it must be from 0 to ${max.toString(escape.radix)}`;
  let code = escapeDigits(escape).filter((code) => code <= max, range);
  if (!surrogates) {
    code = code.filter(
      (code) => code < 0xd800 || code > 0xdfff,
      "an escape cannot be half of a surrogate pair",
    );
  }
  if (prefix) code = string(prefix).next(code);
  if (suffix) code = code.skip(string(suffix));
  return code.map((code) => String.fromCodePoint(code));
}

function escapeDigits({ radix, digits = {} }: NumericEscape): Parser<number> {
  const exactly = (count: number): Parser<number> => digitRun(radix, { min: count, max: count });
  if (typeof digits === "number") return exactly(digits);
  if (!("length" in digits)) return digitRun(radix, digits);
  const [shortest, ...longer] = [...digits].sort((a, b) => a - b);
  return longer.reduce((fewer, count) => attempt(exactly(count)).hide().or(fewer), exactly(shortest!));
}
