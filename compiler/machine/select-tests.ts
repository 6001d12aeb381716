// Chooses the cheapest way to test a character: comparisons, a table, or a `switch`.
import { ALL, asciiCodes, END, rangesOf, WIDE, type CharMask } from "../../src/core/char-mask.js";
import {
  binary,
  CHAR,
  charTableOf,
  conditional,
  index,
  literal,
  negate,
  type CharTest,
  type Expression,
} from "./expressions.js";
import { mapBodies, type Body, type Case, type If, type Instruction } from "./instructions.js";

/** Past this many comparisons, a table is quicker. */
const MOST_COMPARISONS = 4;
/** A chain of this many tests, each for at most `MOST_CODES` characters, becomes a `switch`. */
const FEWEST_CASES = 5;
const MOST_CODES = 4;
/** In order with the ASCII codes: the end of input is -1, and 128 stands for all above. */
const [FIRST, LAST] = [-1, 128];

type Range = readonly [low: number, high: number];

export function selectTests(body: Body): Body {
  return body.map((instruction) => {
    const selected =
      instruction.op === "if" ? (asSwitch(instruction) ?? asCondition(instruction)) : instruction;
    return mapBodies(selected, selectTests);
  });
}

/** A long chain of `else if`, as far as each link tests for a few characters. */
function asSwitch(chain: If): Instruction | undefined {
  const cases: Case[] = [];
  let otherwise: Body = [chain];
  while (otherwise.length === 1) {
    const link = otherwise[0]!;
    if (link.op !== "if" || link.value.kind !== "charTest") break;
    const codes = codesOf(link.value.mask);
    if (codes.includes(LAST) || codes.length > MOST_CODES) break;
    cases.push({ codes, body: link.yes, comment: commentFor(link.value) });
    otherwise = link.no;
  }
  return cases.length >= FEWEST_CASES ? { op: "switch", cases, otherwise } : undefined;
}

function asCondition(branch: If): If {
  const { value } = branch;
  return value.kind === "charTest"
    ? { ...branch, value: conditionFor(value), comment: commentFor(value) }
    : branch;
}

export function conditionFor({ mask, known }: CharTest): Expression {
  const others = known & ~mask;
  const [inside, outside] = [coveringRanges(mask, others), coveringRanges(others, mask)];
  // It can test for either side. A character that cannot be here may count as on whichever suits.
  const isInside = (cost(inside) - cost(outside) || inside.length - outside.length) <= 0;
  const ranges = isInside ? inside : outside;
  if (cost(ranges) > MOST_COMPARISONS) return mask & END ? negate(lookUp(others)) : lookUp(mask);
  if (ranges.length === 0) return literal(!isInside);
  // Of the blanks, the space is the commonest and has the highest code.
  const isInRanges = ranges
    .toReversed()
    .map((range) => comparisons(range).reduce((a, b) => binary(a, "&&", b)))
    .reduce((a, b) => binary(a, "||", b));
  return isInside ? isInRanges : negate(isInRanges);
}

function codesOf(mask: CharMask): number[] {
  return [...(mask & END ? [FIRST] : []), ...asciiCodes(mask), ...(mask & WIDE ? [LAST] : [])];
}

/** Few ranges that hold all of `wanted` and none of `unwanted`. */
function coveringRanges(wanted: CharMask, unwanted: CharMask): Range[] {
  const codes = codesOf(wanted);
  return rangesOf(codesOf(ALL & ~unwanted)).flatMap(([from, to]): Range[] => {
    const held = codes.filter((code) => code >= from && code <= to);
    if (held.length === 0) return [];
    // A range that is open at one end takes one comparison, and any other two. So few codes are as cheap one by one.
    const isOpen = from === FIRST || to === LAST;
    if (held.length <= (isOpen ? 1 : 2) && !held.includes(LAST)) return held.map((code) => [code, code]);
    return [[from === FIRST ? from : held[0]!, to === LAST ? to : held.at(-1)!]];
  });
}

function comparisons([low, high]: Range): Expression[] {
  if (low === high && high !== LAST) return [binary(CHAR, "===", low)];
  const lower = low > FIRST ? [binary(CHAR, ">=", low)] : [];
  return high < LAST ? [...lower, binary(CHAR, "<=", high)] : lower;
}

const cost = (ranges: readonly Range[]): number => ranges.flatMap(comparisons).length;

/** For a mask that does not hold the end of input. */
function lookUp(mask: CharMask): Expression {
  const isAscii = binary(binary(CHAR, ">>>", 0), "<", 128);
  const isListed = index(charTableOf(mask), CHAR);
  return mask & WIDE ? conditional(isAscii, isListed, binary(CHAR, ">", 0)) : binary(isAscii, "&&", isListed);
}

/** What a test is about, if it is about a few visible characters. */
function commentFor({ mask, known }: CharTest): string | undefined {
  const isVisible = (codes: number[]): boolean => codes.every((code) => code > 32 && code < 127);
  const ranges = rangesOf([mask, known & ~mask].map(codesOf).find(isVisible) ?? []);
  if (ranges.length === 0 || ranges.length > 3) return undefined;
  const show = (code: number): string => String.fromCharCode(code);
  const showRange = ([low, high]: Range): string =>
    low === high ? show(low) : show(low) + (high > low + 1 ? "-" : " ") + show(high);
  return ranges.map(showRange).join(" ");
}
