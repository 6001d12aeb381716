// Numbers as a PEG would have them: the longest form first, and each from the start again.
import { attempt, char, choice, seq, takeWhile1, type Parser } from "chervil";

const whole = takeWhile1(/[-0-9]/);
const fraction = char(".").next(takeWhile1(/[0-9]/));
const exponent = char("e").next(takeWhile1(/[-+0-9]/));

const number = choice(
  attempt(seq(whole, fraction, exponent)),
  attempt(seq(whole, fraction)),
  attempt(seq(whole, exponent)),
  seq(whole),
);

export const numbers: Parser<string[][]> = number.skip(char("\n")).many();
