// Lists of other numeric literals, by hand. Each has a loop of its own, so that V8 specialises it.
import { codeAt, readNumber, refuse, skipSpace, type Cursor } from "./number.js";

/** The value of each ASCII character as a hexadecimal digit, or -1. */
const HEX_VALUES = Int8Array.from({ length: 128 }, (_, code) => {
  const value = parseInt(String.fromCharCode(code), 16);
  return Number.isNaN(value) ? -1 : value;
});

const hexValue = (code: number): number => (code >>> 7 === 0 ? HEX_VALUES[code]! : -1);

/** Integers such as `0xff`, up to 2^53 - 1. */
export function hexadecimal(text: string): number[] {
  const cursor: Cursor = { text, pos: 0 };
  const values: number[] = [];
  for (let code = skipSpace(cursor); code >= 0; code = skipSpace(cursor)) {
    const start = cursor.pos;
    if (code !== 0x30 || (codeAt(text, start + 1) | 0x20) !== 0x78) refuse(start);
    let pos = start + 2;
    let digit = hexValue(codeAt(text, pos));
    if (digit < 0) refuse(pos);
    // Seven digits fit a small integer, whose arithmetic is the quickest.
    let head = 0;
    for (; digit >= 0 && pos < start + 9; digit = hexValue(codeAt(text, ++pos))) head = (head << 4) | digit;
    let value = head;
    for (; digit >= 0; digit = hexValue(codeAt(text, ++pos))) value = value * 16 + digit;
    if (value > Number.MAX_SAFE_INTEGER) refuse(start);
    values.push(value);
    cursor.pos = pos;
  }
  return values;
}

/** Integers such as `0b101`, up to 2^53 - 1. */
export function binary(text: string): number[] {
  const cursor: Cursor = { text, pos: 0 };
  const values: number[] = [];
  for (let code = skipSpace(cursor); code >= 0; code = skipSpace(cursor)) {
    const start = cursor.pos;
    if (code !== 0x30 || (codeAt(text, start + 1) | 0x20) !== 0x62) refuse(start);
    let pos = start + 2;
    let digit = codeAt(text, pos) ^ 0x30;
    if (digit >>> 1 !== 0) refuse(pos);
    let head = 0;
    for (; digit >>> 1 === 0 && pos < start + 32; digit = codeAt(text, ++pos) ^ 0x30)
      head = (head << 1) | digit;
    let value = head;
    for (; digit >>> 1 === 0; digit = codeAt(text, ++pos) ^ 0x30) value = value * 2 + digit;
    if (value > Number.MAX_SAFE_INTEGER) refuse(start);
    values.push(value);
    cursor.pos = pos;
  }
  return values;
}

/** With this many digits, both they and their power of ten are exact in a float64. */
const EXACT_DIGITS = 15;
const TENS = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const SEPARATED = /[+-]?\d(?:_?\d)*(?:\.\d(?:_?\d)*)?(?:[eE][+-]?\d(?:_?\d)*)?/y;

const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;

/** The rare literal that is long, or has an exponent. */
function readAnySeparated(cursor: Cursor): number {
  SEPARATED.lastIndex = cursor.pos;
  const literal = SEPARATED.exec(cursor.text)![0];
  cursor.pos += literal.length;
  return Number(literal.replaceAll("_", ""));
}

/** Decimal integers and reals, in which `_` may stand between two digits. */
export function separated(text: string): number[] {
  const cursor: Cursor = { text, pos: 0 };
  const values: number[] = [];
  for (let first = skipSpace(cursor); first >= 0; first = skipSpace(cursor)) {
    let pos = first === 0x2d || first === 0x2b ? cursor.pos + 1 : cursor.pos;
    let code = codeAt(text, pos);
    // Nine digits fit an int32. The first nine go to `head`, and the next to `tail`.
    let head = 0;
    let tail = 0;
    let count = 0;
    let wholeCount = -1;
    for (; ; code = codeAt(text, ++pos)) {
      if (!isDigit(code)) refuse(pos);
      do {
        if (count < 9) head = (head * 10 + (code & 15)) | 0;
        else tail = (tail * 10 + (code & 15)) | 0;
        count++;
        code = codeAt(text, ++pos);
      } while (isDigit(code));
      if (code === 0x2e && wholeCount < 0) wholeCount = count;
      else if (code !== 0x5f) break;
    }
    if (count > EXACT_DIGITS || (code | 0x20) === 0x65) {
      values.push(readAnySeparated(cursor));
      continue;
    }
    const digits = count > 9 ? head * TENS[count - 9]! + tail : head;
    const size = wholeCount < 0 ? digits : digits / TENS[count - wholeCount]!;
    values.push(first === 0x2d ? -size : size);
    cursor.pos = pos;
  }
  return values;
}

/** Rounds a literal whose float64 lies halfway between two float32s: `even`, which `fround` gives, and `odd`. */
function breakTie(literal: string, even: number, odd: number): number {
  const [, whole, fraction = "", exponent = "0"] = /(\d+)(?:\.(\d+))?(?:e(.+))?/i.exec(literal)!;
  const power = Number(exponent) - fraction.length;
  // Every such midpoint is a whole multiple of 2^-150.
  const midpoint = BigInt(Math.abs(even + odd) * 2 ** 149) * 10n ** BigInt(Math.max(-power, 0));
  const exact = (BigInt(whole + fraction) << 150n) * 10n ** BigInt(Math.max(power, 0));
  return exact !== midpoint && exact > midpoint === Math.abs(odd) > Math.abs(even) ? odd : even;
}

/** Decimal reals, each rounded once to the nearest float32. */
export function float32(text: string): number[] {
  const cursor: Cursor = { text, pos: 0 };
  const values: number[] = [];
  for (let code = skipSpace(cursor); code >= 0; code = skipSpace(cursor)) {
    const start = cursor.pos;
    const double = readNumber(cursor, code, false);
    const single = Math.fround(double);
    if (Math.abs(single) === Infinity) refuse(start);
    const mirrored = 2 * double - single;
    const isTie = single !== double && Math.fround(mirrored) === mirrored;
    values.push(isTie ? breakTie(text.slice(start, cursor.pos), single, mirrored) : single);
  }
  return values;
}
