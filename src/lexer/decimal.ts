import type { Parser } from "../combinators/parser.js";
import { pure, seq } from "../combinators/structure.js";
import { joinDecimal, joinMarked } from "../runtime/decimal.js";
import { APPEND_DIGIT, hiddenDigit } from "./digits.js";
import type { NumberSyntax } from "./number-syntax.js";
import { foldFrom, index, withSource } from "./parts.js";

/**
 * Narrows or widens the parser of a radix's reals to the literals that a token takes: reals, integers or both.
 * An integer that has to be read on its own yields NaN, which tells the caller to work its value out from the text.
 */
export type Selector = (real: Parser<number>) => Parser<number>;

/** Whether `Number` reads these literals, once their separators are gone. */
export function isPlainDecimal({ radix, exponent }: NumberSyntax): boolean {
  return radix === 10 && (!exponent || (exponent.base === 10 && /^e+$/i.test(exponent.markers)));
}

/**
 * An unsigned plain decimal, to the nearest float64. Its `quick` value is worked out from the digits as they are read.
 * Where that could be inexact it is NaN, the one number that is not equal to itself, and `Number` reads the text.
 */
export function decimalDouble(syntax: NumberSyntax, select: Selector): Parser<number> {
  const { separator } = syntax.notation;
  if (separator >= 0) {
    const { realFrom, fraction } = syntax;
    const separatorChar = String.fromCharCode(separator);
    const joined = realFrom((whole, marked, power) => joinMarked(whole, marked, power), fraction, pure(1));
    return withSource(select(joined), (input, start, quick, end) =>
      quick === quick ? quick : Number(input.slice(start, end).split(separatorChar).join("")),
    );
  }
  return withSource(select(quickValue(syntax)), (input, start, quick, end) =>
    quick === quick ? quick : Number(input.slice(start, end)),
  );
}

/** The quick value of a decimal with no separators. The fraction is read as its first nine digits and the rest. */
function quickValue({ point, realFrom }: NumberSyntax): Parser<number> {
  const high = foldFrom(pure(0), hiddenDigit(10), APPEND_DIGIT[10], { max: 9 });
  const low = foldFrom(pure(0), hiddenDigit(10), APPEND_DIGIT[10]);
  return realFrom(
    (whole, [from, high, low, to], power) => joinDecimal(whole, high, low, to - from, power),
    point.next(seq(index, high, low, index)),
    seq(pure(0), pure(0), pure(0), pure(0)),
  );
}
