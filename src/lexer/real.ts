import type { Parser } from "../combinators/parser.js";
import { attempt, choice, lift, notFollowedBy } from "../combinators/structure.js";
import { string } from "../combinators/text.js";
import { BLACK } from "../core/defunc.js";
import {
  bigDecimalAt,
  floatAt,
  isZeroAt,
  mayRoundTwice,
  MOST_BINARY_PLACES,
  type BigDecimal,
} from "../runtime/real.js";
import { decimalDouble, isPlainDecimal, type Selector } from "./decimal.js";
import type { NumericDescription } from "./description.js";
import { minusSign, signedLiteral, type NumberSyntax } from "./number-syntax.js";
import { onDemand } from "./on-demand.js";
import { ifAhead, hiddenChar, readSpan, withSource } from "./parts.js";

/** A real literal, by the form of its value. Rounding is to the nearest, with ties to even. */
export interface RealForms {
  /** A float64. Refuses overflow, and underflow to zero. */
  readonly double: Parser<number>;
  /** A float32. Refuses overflow, and underflow to zero. */
  readonly float: Parser<number>;
  /** A float64, which may be infinite or zero for a literal that is neither. */
  readonly doubleRounded: Parser<number>;
  /** A float32, which may be infinite or zero for a literal that is neither. */
  readonly floatRounded: Parser<number>;
  /** A float64. Refuses any rounding. */
  readonly exactDouble: Parser<number>;
  /** A float32. Refuses any rounding. */
  readonly exactFloat: Parser<number>;
  /** The exact value, as `coefficient * 10 ** exponent`. */
  readonly bigDecimal: Parser<BigDecimal>;
}

type Bits = 32 | 64;

const RANGES = { 32: "1e-45 to 3.4028235e+38", 64: `${Number.MIN_VALUE} to ${Number.MAX_VALUE}` };

/** What a token takes of a radix: its reals, its integers, or both. */
export function selectorOf(syntax: NumberSyntax): Selector {
  const { integers, reals, leadingZeros, exponent, bareDigits } = syntax;
  const integer = syntax.integer.as(NaN);
  if (!reals) return () => integer;
  if (!integers) {
    const lack = !exponent ? "a fraction" : exponent.required ? "an exponent" : "a fraction or an exponent";
    return (real) => notFollowedBy(bareDigits).explain(`a real number needs ${lack}`).next(real);
  }
  const realsCoverIntegers = leadingZeros.integer === leadingZeros.real && !exponent?.required;
  return (real) => (realsCoverIntegers ? real : ifAhead(bareDigits, integer, real));
}

function viaFloatAt(syntax: NumberSyntax, select: Selector, bits: Bits, exactly: boolean): Parser<number> {
  const { notation } = syntax;
  return readSpan(select(syntax.real.as(NaN)), (input, start, end) =>
    floatAt(input, start, end, notation, bits, exactly),
  );
}

/** An unsigned real, to the nearest float. */
export function roundedMagnitude(syntax: NumberSyntax, select: Selector, bits: Bits): Parser<number> {
  if (!isPlainDecimal(syntax)) return viaFloatAt(syntax, select, bits, false);
  const { notation } = syntax;
  const double = decimalDouble(syntax, select);
  if (bits === 64) return double;
  return withSource(double, (input, start, value, end) =>
    mayRoundTwice(value) ? floatAt(input, start, end, notation, 32, false) : Math.fround(value),
  );
}

/** The same, but Infinity stands for a literal out of range at either end, and NaN for one that is not exact. */
function checkedMagnitude(syntax: NumberSyntax, bits: Bits, exactly: boolean): Parser<number> {
  const { notation } = syntax;
  const select = selectorOf(syntax);
  const magnitude = exactly ? viaFloatAt(syntax, select, bits, true) : roundedMagnitude(syntax, select, bits);
  return withSource(magnitude, (input, start, value, end) =>
    value === 0 && !isZeroAt(input, start, end, notation) ? Infinity : value,
  );
}

function decimalMagnitude(syntax: NumberSyntax): Parser<BigDecimal | undefined> {
  const { notation } = syntax;
  const read = (input: string, start: number, end: number): BigDecimal | undefined =>
    bigDecimalAt(input, start, end, notation);
  // It throws past the limit on digits, so it must never be skipped.
  return readSpan(selectorOf(syntax)(syntax.real.as(NaN)), BLACK(read));
}

const withSign = (negative: boolean, value: number): number => (negative ? -value : value);

/** Adds the description's words for infinity and NaN, if it has any, to a literal. */
export function orNonFinite<A>(
  literal: Parser<A>,
  { infinity, nan, plusSign }: NumericDescription,
  signed: boolean,
): Parser<A | number> {
  const words = [];
  if (infinity !== undefined) words.push(string(infinity).as(Infinity));
  if (nan !== undefined) words.push(string(nan).as(NaN));
  if (words.length === 0) return literal;
  const word = choice(...words).skip(notFollowedBy(hiddenChar(/\w/)));
  return literal.or(attempt(signed ? lift(withSign, minusSign(plusSign), word) : word).hide());
}

/** The reals of some radices. The `integers` and `reals` of each syntax say which literals count. */
export function realForms(
  syntaxes: readonly NumberSyntax[],
  numeric: NumericDescription,
  finish: <A>(token: Parser<A>) => Parser<A>,
): RealForms {
  const { plusSign } = numeric;
  const hasDecimal = syntaxes.some(({ radix }) => radix === 10);
  const float = (literal: Parser<number>): Parser<number> =>
    finish(hasDecimal ? orNonFinite(literal, numeric, true) : literal);

  const rounded = (bits: Bits): Parser<number> =>
    float(
      signedLiteral(syntaxes, (each) => roundedMagnitude(each, selectorOf(each), bits), plusSign, withSign),
    );

  const checked = (bits: Bits, exactly: boolean): Parser<number> => {
    const outOfRange = `number out of range: the size of a float${bits} is zero, or from ${RANGES[bits]}`;
    const inexact = `a float${bits} cannot hold this number exactly`;
    const literal = signedLiteral(
      syntaxes,
      (each) => checkedMagnitude(each, bits, exactly),
      plusSign,
      withSign,
    );
    return float(
      literal.filter(
        (value) => Number.isFinite(value),
        (value) => (value === value ? outOfRange : inexact),
      ),
    );
  };

  const bigDecimal = (): Parser<BigDecimal> => {
    const literal = signedLiteral(syntaxes, decimalMagnitude, plusSign, (negative, value) =>
      negative && value ? { coefficient: -value.coefficient, exponent: value.exponent } : value,
    );
    const reach = `from -1e15 to 1e15, and a power of two from -${MOST_BINARY_PLACES} to ${MOST_BINARY_PLACES}`;
    return finish(
      literal.filter((value) => value !== undefined, `number out of range: a power of ten must be ${reach}`),
    );
  };

  return onDemand<RealForms>({
    double: () => checked(64, false),
    float: () => checked(32, false),
    doubleRounded: () => rounded(64),
    floatRounded: () => rounded(32),
    exactDouble: () => checked(64, true),
    exactFloat: () => checked(32, true),
    bigDecimal,
  });
}
