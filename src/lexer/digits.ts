import type { Bounds } from "../core/build.js";
import type { Parser } from "../combinators/parser.js";
import { lookAhead, pure } from "../combinators/structure.js";
import { foldFrom, hiddenChar } from "./parts.js";

/** The digits of each radix, and what errors call one. */
export const DIGITS = {
  2: { characters: "01", name: "binary digit" },
  8: { characters: "01234567", name: "octal digit" },
  10: { characters: "0123456789", name: "digit" },
  16: { characters: "0123456789abcdefABCDEF", name: "hexadecimal digit" },
} as const;

/** A radix that digits can be in. */
export type Radix = keyof typeof DIGITS;

/** The code of a digit that may be missing. */
export const hiddenDigit = (radix: Radix): Parser<number> => hiddenChar(DIGITS[radix].characters);

/** The code of a digit that must be there. */
export const requiredDigit = (radix: Radix): Parser<number> => hiddenDigit(radix).label(DIGITS[radix].name);

type AppendDigit = (total: number, code: number) => number;

/**
 * Appends a digit, given by its code, to a number. Each is spelt out, so that a compiled loop multiplies by a literal.
 * "0" is 48. The low four bits of "a" and "A" are 1, and only letters have the bit 64, which adds the other 9.
 */
export const APPEND_DIGIT: Record<Radix, AppendDigit> = {
  2: (total, code) => total * 2 + (code - 48),
  8: (total, code) => total * 8 + (code - 48),
  10: (total, code) => total * 10 + (code - 48),
  16: (total, code) => total * 16 + ((code & 15) + (code >> 6) * 9),
};

/** The value of some digits, of which at least one is needed. It is exact if it is below 2 ** 53. */
export function digitRun(radix: Radix, { min = 1, max }: Bounds = {}): Parser<number> {
  const append = APPEND_DIGIT[radix];
  if (min === 1)
    return lookAhead(requiredDigit(radix)).next(foldFrom(pure(0), hiddenDigit(radix), append, { max }));
  const needed = foldFrom(pure(0), requiredDigit(radix), append, { min, max: min });
  return min === max ? needed : foldFrom(needed, hiddenDigit(radix), append, { max: max && max - min });
}

/** How many digits of a radix fit 30 bits, and how to append one to an integer that small. */
const SMALL_START: Partial<Record<Radix, { max: number; append: AppendDigit }>> = {
  2: { max: 30, append: (total, code) => (total << 1) | (code & 1) },
  16: { max: 7, append: (total, code) => (total << 4) | ((code & 15) + (code >> 6) * 9) },
};

/**
 * `digitRun` for a numeric literal. Those in binary or hexadecimal often pass 32 bits, and V8 then runs the whole
 * loop in floats. So their first digits have a loop of their own, which stays in small integers.
 */
export function literalRun(radix: Radix): Parser<number> {
  const small = SMALL_START[radix];
  if (!small) return digitRun(radix);
  const start = foldFrom(pure(0), hiddenDigit(radix), small.append, { max: small.max });
  return lookAhead(requiredDigit(radix)).next(foldFrom(start, hiddenDigit(radix), APPEND_DIGIT[radix]));
}

/** The value of one or more digits, which may have separators between them. `firstDigit` is put before them. */
export function separatedRun(radix: Radix, separator: Parser<unknown>, firstDigit = 0): Parser<number> {
  const digit = requiredDigit(radix);
  const run = foldFrom(pure(firstDigit), hiddenDigit(radix).or(separator.next(digit)), APPEND_DIGIT[radix]);
  return lookAhead(digit).next(run);
}
