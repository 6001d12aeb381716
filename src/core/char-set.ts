import { listChoices, quoteText } from "../runtime/message.js";
import {
  ANY_CHAR,
  ASCII,
  asciiCodes,
  asciiWhere,
  maskOf,
  NONE,
  rangesOf,
  WIDE,
  type CharMask,
} from "./char-mask.js";
import { readCharPattern } from "./char-pattern.js";
import { functionTerm } from "./defunc.js";
import { describeValue, GrammarError } from "./grammar-error.js";
import type { Term } from "./term.js";

/** A string of characters, a RegExp for one character, or a predicate on a one-character string. */
export type CharSetLike = string | RegExp | ((char: string) => boolean);

/** A set of code points. The masks settle what they can, and `test` is asked about the rest. */
export interface CharSet {
  /** The characters that are surely in it. */
  readonly members: CharMask;
  /** Those that only `test` can decide: all for a predicate, and otherwise at most those beyond ASCII. */
  readonly unsettled: CharMask;
  readonly test: RegExp | Term | undefined;
  /** Whether a member is what `test` refuses. */
  readonly negated: boolean;
  /** The set in words, for errors. */
  readonly expected: readonly string[];
}

/** A pattern whose characters and ranges are more than this is shown as it is written. */
const MOST_LISTED = 20;

export function toCharSet(set: CharSetLike): CharSet {
  if (typeof set === "string") return fromCharacters(set);
  if (set instanceof RegExp) return fromPattern(set);
  if (typeof set === "function") {
    return {
      members: NONE,
      unsettled: ANY_CHAR,
      test: functionTerm(set, "charIn"),
      negated: false,
      expected: ["a matching character"],
    };
  }
  throw new GrammarError(`A set is a string, a RegExp or a predicate, not ${describeValue(set)}.`);
}

export function complement(set: CharSet): CharSet {
  const members = ANY_CHAR & ~set.members & ~set.unsettled;
  const expected = set.unsettled === NONE ? describeMask(members) : undefined;
  return { ...set, members, negated: !set.negated, expected: expected ?? anyBut(set.expected) };
}

function fromCharacters(characters: string): CharSet {
  const codes = [...new Set(characters)].map((char) => char.codePointAt(0)!).sort((a, b) => a - b);
  const mask = codes.reduce((all, code) => all | maskOf(code), NONE);
  const escape = (code: number): string => `\\u{${code.toString(16)}}`;
  const wide = rangesOf(codes.filter((code) => code >= 128)).map(
    ([a, b]) => escape(a) + (b > a ? `-${escape(b)}` : ""),
  );
  const test = wide.length > 0 ? new RegExp(`[${wide.join("")}]`, "u") : undefined;
  return {
    members: mask & ASCII,
    unsettled: mask & WIDE,
    test,
    negated: false,
    expected: describeCodes(codes),
  };
}

function fromPattern(pattern: RegExp): CharSet {
  const { test, treatsWideAlike } = readCharPattern(pattern);
  const ascii = asciiWhere((char) => test.test(char));
  const inWords = [`a character matching ${String(pattern)}`];
  if (!treatsWideAlike) return { members: ascii, unsettled: WIDE, test, negated: false, expected: inWords };
  // Any one character beyond ASCII answers for them all.
  const members = ascii | (test.test("é") ? WIDE : NONE);
  return {
    members,
    unsettled: NONE,
    test: undefined,
    negated: false,
    expected: describeMask(members) ?? inWords,
  };
}

/** A set that has the characters beyond ASCII is described by those that it lacks. */
function describeMask(members: CharMask): readonly string[] | undefined {
  const isMost = (members & WIDE) !== NONE;
  const listed = describeCodes(asciiCodes(isMost ? ~members : members));
  if (listed.length > MOST_LISTED) return undefined;
  return isMost ? anyBut(listed) : listed;
}

function anyBut(excluded: readonly string[]): readonly string[] {
  return [excluded.length > 0 ? `any character but ${listChoices(excluded)}` : "any character"];
}

/** Runs of letters, digits or other like characters read as ranges, and the rest one by one. */
function describeCodes(codes: readonly number[]): string[] {
  const text = (code: number): string => String.fromCodePoint(code);
  return rangesOf(codes).flatMap(([first, last]) => {
    const ends = text(first) + text(last);
    if (last - first >= 2 && /^[\p{L}\p{N}]+$/u.test(ends)) return [`${text(first)}-${text(last)}`];
    if (last - first >= 5) return [`${quoteText(text(first))}-${quoteText(text(last))}`];
    return Array.from({ length: last - first + 1 }, (_, i) => quoteText(text(first + i)));
  });
}
