// Decimal digits to the nearest float64, with no substring. Each function gives the bits of Number(text).

/** The powers of ten that a float64 holds exactly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, i) => +`1e${i}`);

/** What rounding took from `a * b`, exactly: Dekker's product, on halves of 26 bits. */
function productError(a: number, b: number): number {
  const aHigh = a * 134217729 - (a * 134217729 - a);
  const bHigh = b * 134217729 - (b * 134217729 - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/**
 * `(head * scale + tail) * 10 ** exponent`, for exact integers and an exponent within ±22. NaN if the
 * answer lies so near the midpoint of two floats that 106 bits cannot be trusted to round it.
 */
function scaleDecimal(head: number, scale: number, tail: number, exponent: number): number {
  const power = POWERS_OF_TEN[exponent < 0 ? -exponent : exponent]!;
  const digits = head * scale + tail;
  const rough = exponent < 0 ? digits / power : digits * power;
  // With both operands exact, that one rounding is the right one.
  if (digits < 2 ** 53) return rough;
  const lost = productError(head, scale) + (tail - (digits - head * scale));
  const correction =
    exponent < 0
      ? (digits - rough * power - productError(rough, power) + lost) / power
      : productError(digits, power) + lost * power;
  const above = rough + correction * (1 + 2 ** -32);
  return above === rough + correction * (1 - 2 ** -32) ? above : NaN;
}

/**
 * The value of a literal from the parts that were gathered while lexing it: its whole part, `places` digits
 * of fraction (the first nine in `high` and the rest in `low`) and its exponent. NaN if they do not settle it.
 */
export function joinDecimal(whole: number, high: number, low: number, places: number, power: number): number {
  if (!places && !power && whole < 2 ** 53) return whole;
  if (places > 22 || Math.abs(power - places) > 22) return NaN;
  const head = whole * POWERS_OF_TEN[places < 9 ? places : 9]! + high;
  const scale = POWERS_OF_TEN[places > 9 ? places - 9 : 0]!;
  // Most literals end here, in a function small enough for V8 to inline.
  if (!power && head * scale + low < 2 ** 53) return (head * scale + low) / POWERS_OF_TEN[places]!;
  return head < 2 ** 53 ? scaleDecimal(head, scale, low, power - places) : NaN;
}

/** The same, where the digits of the fraction are those of `marked` after its leading 1. */
export function joinMarked(whole: number, marked: number, power: number): number {
  if (whole >= 2 ** 53 || marked >= 2 ** 53) return NaN;
  let places = 0;
  while (POWERS_OF_TEN[places + 1]! <= marked) places++;
  const scale = POWERS_OF_TEN[places]!;
  const digits = whole * scale + (marked - scale);
  if (!power && digits < 2 ** 53) return digits / scale;
  return Math.abs(power - places) > 22 ? NaN : scaleDecimal(whole, scale, marked - scale, power - places);
}

/** `Number(input.slice(start, end))` for any text. */
export function numberAt(input: string, start: number, end: number): number {
  const sign = start < end ? input.charCodeAt(start) : 0;
  let pos = sign === 45 || sign === 43 ? start + 1 : start;
  let head = 0;
  let tail = 0;
  let significant = 0;
  let digits = 0;
  let point = -1;
  for (; pos < end; pos++) {
    const digit = input.charCodeAt(pos) - 48;
    if (digit >>> 0 < 10) {
      digits++;
      if (significant < 9) head = (head * 10 + digit) | 0;
      else tail = (tail * 10 + digit) | 0;
      if (head > 0) significant++;
    } else if (digit === -2 && point < 0) point = digits;
    else break;
  }
  let exponent = 0;
  if (pos < end) {
    const isMarked = (input.charCodeAt(pos++) | 32) === 101;
    const mark = input.charCodeAt(pos);
    if (mark === 45 || mark === 43) pos++;
    if (!isMarked || pos >= end) exponent = NaN;
    for (; pos < end; pos++) {
      const digit = input.charCodeAt(pos) - 48;
      exponent = digit >>> 0 < 10 ? exponent * 10 + (mark === 45 ? -digit : digit) : NaN;
    }
  }
  if (point >= 0) exponent += point - digits;
  if (digits > 0 && significant <= 18 && exponent >= -22 && exponent <= 22) {
    const value = scaleDecimal(head, POWERS_OF_TEN[significant > 9 ? significant - 9 : 0]!, tail, exponent);
    if (value === value) return sign === 45 ? -value : value;
  }
  return Number(input.slice(start, end));
}
