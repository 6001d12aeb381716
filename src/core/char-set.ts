import { ANY_CHAR, ASCII, asciiWhere, maskOf, NONE, rangesOf, WIDE, type CharMask } from "./char-mask.js";
import { readCharPattern } from "./char-pattern.js";
import { anyBut, describeCodes, describeMask } from "./char-wording.js";
import { functionTerm } from "./defunc.js";
import { describeValue, GrammarError } from "./grammar-error.js";
import type { Term } from "./term.js";

/** A string of characters, a RegExp for one character, or a predicate on a one-character string. */
export type CharSetLike = string | RegExp | ((char: string) => boolean);

/**
 * A set of code points. A mask has only one bit, `WIDE`, for all that are beyond ASCII, so a set that has some of
 * those but not all needs a `test` too:
 *
 *     written as    members          unsettled    test
 *     "ab"          a, b             none         none
 *     "aé"          a                WIDE         /[é]/u
 *     /[^a]/        all but a        none         none
 *     /\p{L}/u      A-Z, a-z         WIDE         that pattern
 *     a predicate   none             all          that predicate
 */
export interface CharSet {
  /** The characters that are surely in it. */
  readonly members: CharMask;
  /** Those that only `test` can decide. Any character that is in neither mask is surely not in it. */
  readonly unsettled: CharMask;
  readonly test: RegExp | Term | undefined;
  /** Whether an unsettled character is a member if `test` refuses it, and not if `test` accepts it. */
  readonly negated: boolean;
  /** The set in words, for errors. */
  readonly expected: readonly string[];
}

export function toCharSet(set: CharSetLike): CharSet {
  if (typeof set === "string") return fromCharacters(set);
  if (set instanceof RegExp) return fromPattern(set);
  if (typeof set === "function") return fromPredicate(set);
  throw new GrammarError(`A set is a string, a RegExp or a predicate, not ${describeValue(set)}.`);
}

/** What is unsettled stays so, and its test is read the other way round. */
export function complement(set: CharSet): CharSet {
  const members = ANY_CHAR & ~set.members & ~set.unsettled;
  const listed = set.unsettled === NONE ? describeMask(members) : undefined;
  return { ...set, members, negated: !set.negated, expected: listed ?? anyBut(set.expected) };
}

function fromCharacters(characters: string): CharSet {
  const codes = [...new Set(characters)].map((char) => char.codePointAt(0)!).sort((a, b) => a - b);
  const mask = codes.reduce((all, code) => all | maskOf(code), NONE);
  const wide = codes.filter((code) => code >= 128);
  return {
    members: mask & ASCII,
    unsettled: mask & WIDE,
    test: wide.length > 0 ? patternFor(wide) : undefined,
    negated: false,
    expected: describeCodes(codes),
  };
}

/** A class that matches any of some sorted codes. */
function patternFor(codes: readonly number[]): RegExp {
  const escape = (code: number): string => `\\u{${code.toString(16)}}`;
  const ranges = rangesOf(codes).map(([first, last]) =>
    first === last ? escape(first) : `${escape(first)}-${escape(last)}`,
  );
  return new RegExp(`[${ranges.join("")}]`, "u");
}

function fromPattern(pattern: RegExp): CharSet {
  const { test, treatsWideAlike } = readCharPattern(pattern);
  const ascii = asciiWhere((char) => test.test(char));
  const asWritten = [`a character matching ${String(pattern)}`];
  if (!treatsWideAlike) return { members: ascii, unsettled: WIDE, test, negated: false, expected: asWritten };
  // Any one character beyond ASCII answers for them all, so the mask is the whole set.
  const members = ascii | (test.test("é") ? WIDE : NONE);
  const expected = describeMask(members) ?? asWritten;
  return { members, unsettled: NONE, test: undefined, negated: false, expected };
}

function fromPredicate(predicate: (char: string) => boolean): CharSet {
  const test = functionTerm(predicate, "charIn");
  return { members: NONE, unsettled: ANY_CHAR, test, negated: false, expected: ["a matching character"] };
}
