import type { Parser } from "../combinators/parser.js";
import { pure, seq } from "../combinators/structure.js";
import { joinDecimal, joinMarked } from "../runtime/decimal.js";
import { quietDigit } from "./digits.js";
import type { NumberSyntax } from "./number-syntax.js";
import { foldFrom, index, withSource } from "./parts.js";

/** Given the parser of a radix's reals, the parser of what a token takes. An integer apart from those is NaN. */
export type Shape = (real: Parser<number>) => Parser<number>;

/** Whether `Number` reads these literals, once their separators are gone. */
export function isPlainDecimal({ radix, exponent }: NumberSyntax): boolean {
  return radix === 10 && (!exponent || (exponent.base === 10 && /^e+$/i.test(exponent.markers)));
}

/** An unsigned plain decimal, to the nearest float64. */
export function decimalDouble(syntax: NumberSyntax, shape: Shape): Parser<number> {
  const { separator } = syntax.notation;
  if (separator >= 0) {
    const { realFrom, fraction } = syntax;
    const gap = String.fromCharCode(separator);
    const joined = realFrom((whole, marked, power) => joinMarked(whole, marked, power), fraction, pure(1));
    return withSource(shape(joined), (input, start, quick, end) =>
      quick === quick ? quick : Number(input.slice(start, end).split(gap).join("")),
    );
  }
  return withSource(shape(gathered(syntax)), (input, start, quick, end) =>
    quick === quick ? quick : Number(input.slice(start, end)),
  );
}

const appendDigit = (total: number, code: number): number => total * 10 + (code - 48);

/** Gathers the digits as they are read. NaN if they do not settle the value. */
function gathered({ point, realFrom }: NumberSyntax): Parser<number> {
  const high = foldFrom(pure(0), quietDigit(10), appendDigit, { max: 9 });
  const low = foldFrom(pure(0), quietDigit(10), appendDigit);
  return realFrom(
    (whole, [from, high, low, to], power) => joinDecimal(whole, high, low, to - from, power),
    point.next(seq(index, high, low, index)),
    seq(pure(0), pure(0), pure(0), pure(0)),
  );
}
