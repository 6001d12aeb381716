// Unsigned literals in any radix, to floats and big numbers. The lexer has checked their syntax.
import { PastLimit } from "./limits.js";

/** How a real is written: the radix of its digits, the base of its exponent, and its separator's code or -1. */
export interface Notation {
  readonly radix: number;
  readonly base: number;
  readonly separator: number;
}

/** The number `coefficient * 10 ** exponent`, exactly. */
export interface BigDecimal {
  coefficient: bigint;
  exponent: number;
}

/** A literal as `digits * 2 ** twos * 5 ** fives`. `digits` is exact below 2 ** 53, and its text ends at `end`. */
interface Factors {
  digits: number;
  twos: number;
  fives: number;
  end: number;
}

/** No float, and no midpoint of two, has more significant digits than this. */
const DECIDING_DIGITS = 800;

/** Making a bigint takes more than linear time, so its length is bounded. */
const MOST_BIG_DIGITS = 100_000;

/** How far a `BigDecimal` follows a binary exponent, each step of which lengthens its coefficient. */
export const MOST_BINARY_PLACES = 20_000;

function digitValue(code: number): number {
  const letter = (code | 32) - 97;
  return (code - 48) >>> 0 < 10 ? code - 48 : letter >>> 0 < 6 ? letter + 10 : 16;
}

function factorsAt(
  input: string,
  start: number,
  stop: number,
  { radix, base, separator }: Notation,
): Factors {
  let digits = 0;
  let places = 0;
  let inFraction = 0;
  let end = start;
  for (; end < stop; end++) {
    const code = input.charCodeAt(end);
    const digit = digitValue(code);
    if (digit < radix) {
      digits = digits * radix + digit;
      places += inFraction;
    } else if (code === 46) inFraction = 1;
    else if (code !== separator) break;
  }
  let exponent = 0;
  for (let pos = end + 1; pos < stop; pos++) {
    const digit = digitValue(input.charCodeAt(pos));
    if (digit < 10) exponent = exponent * 10 + digit;
  }
  if (end < stop && input.charCodeAt(end + 1) === 45) exponent = 0 - exponent;
  const twos = exponent - places * (radix === 16 ? 4 : radix === 8 ? 3 : 1);
  const fives = (base === 10 ? exponent : 0) - (radix === 10 ? places : 0);
  return { digits, twos, fives, end };
}

/** Whether every digit before the exponent is a zero. */
export function isZeroAt(input: string, start: number, end: number, notation: Notation): boolean {
  return factorsAt(input, start, end, notation).digits === 0;
}

/** Whether `Math.fround` of this float64 may differ from one rounding of the number that it came from. */
export function mayRoundTwice(double: number): boolean {
  const single = Math.fround(double);
  const mirror = double + (double - single);
  return single !== double && Math.fround(mirror) === mirror;
}

/**
 * The nearest float of 32 or 64 `bits`, ties to even. With `exactly`, NaN for a literal that is in range but
 * has to be rounded.
 */
export function floatAt(
  input: string,
  start: number,
  end: number,
  notation: Notation,
  bits: number,
  exactly: boolean,
): number {
  const factors = factorsAt(input, start, end, notation);
  const { digits, twos, fives } = factors;
  if (digits === 0) return 0;
  if (digits < 2 ** 53 && Math.abs(fives) <= 22 && twos >= -1074 && twos < 1024) {
    let power = 1;
    for (let i = Math.abs(fives); i > 0; i--) power *= 5;
    // Both operands are exact, and so is the scaling, which leaves one rounding.
    const scaled = fives < 0 ? digits / power : digits * power;
    const isExact = fives < 0 ? digits % power === 0 : scaled < 2 ** 53;
    const double = scaled * 2 ** twos;
    const value = bits === 32 ? Math.fround(double) : double;
    if (isExact && value === double) return value;
    if (!exactly && double > 2 ** -1022 && (bits === 64 || isExact || !mayRoundTwice(double))) return value;
  }
  return roundDigits(digitsAt(input, start, factors.end), factors, notation, bits, exactly);
}

/** The slow and sure way. Its numbers are no longer than the deciding digits, whatever the exponent. */
function roundDigits(
  digits: string,
  { twos, fives }: Factors,
  { radix, base }: Notation,
  bits: number,
  exactly: boolean,
): number {
  const magnitude = digits.length * Math.log2(radix) + twos + fives * Math.log2(5);
  if (Math.abs(magnitude) > 1100) return magnitude > 0 ? Infinity : 0;
  // With a decimal exponent on binary digits, or the reverse, a midpoint's digits may never end.
  if (digits.length > DECIDING_DIGITS && (radix === 10) === (base === 10)) {
    const dropped = digits.length - DECIDING_DIGITS - 1;
    digits = digits.slice(0, DECIDING_DIGITS) + (/[^0]/.test(digits.slice(DECIDING_DIGITS)) ? "1" : "0");
    twos += dropped * (radix === 10 ? 1 : Math.log2(radix));
    fives += radix === 10 ? dropped : 0;
  }
  let top = toBigInt(digits, radix) * 5n ** BigInt(Math.max(fives, 0));
  let bottom = 5n ** BigInt(Math.max(-fives, 0));

  // Scale the fraction so that one is the float's last place, 2 ** unit.
  const precision = bits === 32 ? 24 : 53;
  const width = top.toString(2).length - bottom.toString(2).length;
  let unit = Math.max(width + twos - precision, bits === 32 ? -149 : -1074);
  if (twos > unit) top <<= BigInt(twos - unit);
  else bottom <<= BigInt(unit - twos);
  if (top >= bottom << BigInt(precision)) {
    bottom *= 2n;
    unit++;
  }

  const whole = top / bottom;
  const twiceRest = (top - whole * bottom) * 2n;
  const roundsUp = twiceRest > bottom || (twiceRest === bottom && whole % 2n === 1n);
  const double = (Number(whole) + (roundsUp ? 1 : 0)) * 2 ** unit;
  const value = bits === 32 ? Math.fround(double) : double;
  return exactly && twiceRest > 0n && value > 0 && value < Infinity ? NaN : value;
}

/** The digits from the first that is not zero, without the point and separators. */
function digitsAt(input: string, start: number, end: number): string {
  return input.slice(start, end).replace(/^[^1-9a-f]+|[^\da-f]/gi, "");
}

function toBigInt(digits: string, radix: number): bigint {
  return BigInt((radix === 16 ? "0x0" : radix === 8 ? "0o0" : radix === 2 ? "0b0" : "0") + digits);
}

/** The digits as one integer. `rough` is their value in float64 arithmetic, which settles most. */
export function bigIntegerAt(
  input: string,
  start: number,
  end: number,
  radix: number,
  rough: number,
): bigint {
  if (rough < 2 ** 53) return BigInt(rough);
  const digits = digitsAt(input, start, end);
  if (digits.length <= MOST_BIG_DIGITS) return toBigInt(digits, radix);
  throw new PastLimit(start, `this number has more than ${MOST_BIG_DIGITS} digits`);
}

/** The exact value, or `undefined` if its exponent is out of reach. Decimal digits are kept as written. */
export function bigDecimalAt(
  input: string,
  start: number,
  end: number,
  notation: Notation,
): BigDecimal | undefined {
  const factors = factorsAt(input, start, end, notation);
  const { fives } = factors;
  let { digits, twos } = factors;
  if (!(Math.abs(fives) <= 1e15 && Math.abs(twos - fives) <= MOST_BINARY_PLACES)) return undefined;
  for (; twos < fives && digits < 2 ** 53 && digits % 2 === 0; twos++) digits /= 2;
  const whole = bigIntegerAt(input, start, factors.end, notation.radix, digits);
  if (twos === fives) return { coefficient: whole, exponent: fives };
  return twos > fives
    ? { coefficient: whole << BigInt(twos - fives), exponent: fives }
    : { coefficient: whole * 5n ** BigInt(fives - twos), exponent: twos };
}
