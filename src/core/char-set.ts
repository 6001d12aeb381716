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
import { functionTerm } from "./defunc.js";
import { describeValue, GrammarError } from "./grammar-error.js";
import type { Term } from "./term.js";

/** A string of characters, a RegExp for one character, or a predicate on a one-character string. */
export type CharSetLike = string | RegExp | ((char: string) => boolean);

/** A set of code points. The masks settle what they can, and `test` is asked about the rest. */
export interface CharSet {
  readonly members: CharMask;
  readonly unsettled: CharMask;
  readonly test: RegExp | Term | undefined;
  /** Whether a member is what `test` refuses. */
  readonly negated: boolean;
  /** The set in words, for errors. */
  readonly expected: readonly string[];
}

const MOST_RANGES_LISTED = 10;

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
  const test = oneCharacterTest(pattern);
  const ascii = asciiWhere((char) => test.test(char));
  const inWords = [`a character matching ${String(pattern)}`];
  if (!treatsWideAlike(test))
    return { members: ascii, unsettled: WIDE, test, negated: false, expected: inWords };
  const members = ascii | (test.test("é") ? WIDE : NONE);
  return {
    members,
    unsettled: NONE,
    test: undefined,
    negated: false,
    expected: describeMask(members) ?? inWords,
  };
}

/** A part of a pattern that stands for one character. An incomplete escape, such as `\x7`, is its letter alone. */
const ATOM = new RegExp(
  [
    /\[(?:\\.|[^\]])*\]/,
    /(?:\\u[dD][89abAB][\da-fA-F]{2})?\\u[\da-fA-F]{4}/,
    /\\[pPu]\{.*?\}/,
    /\\x[\da-fA-F]{2}/,
    /\\(?:[0-3][0-7]{0,2}|[4-7][0-7]?)/,
    /\\c[a-zA-Z]/,
    /\\[^c]/,
    /[^|()]/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gu",
);

/** The pattern, anchored, and reading whole code points whatever its flags. */
function oneCharacterTest(pattern: RegExp): RegExp {
  const { source } = pattern;
  const flags = pattern.flags.replace(/[dgmy]/g, "");
  const atoms = source.replace(ATOM, "a");
  if (!flags.includes("v") && !atoms.includes("(") && !/^a(\|a)*$/.test(atoms)) {
    throw new GrammarError(
      `${String(pattern)} is not a pattern for one character. Use a class such as /[a-z]/, or regex().`,
    );
  }
  if (/[uv]/.test(flags)) return new RegExp(`^(?:${source})$`, flags);
  // Without these the pattern means the same by unit, and the u flag would change its case folding.
  if (!/[\ud800-\uffff]|\\[pPu]\{|\\u(?:[dD][89a-fA-F]|[efEF])/.test(source)) {
    return new RegExp(`^(?:${source})[\\udc00-\\udfff]?$`, flags);
  }
  // The u flag forbids needless escapes, such as \", and a bare hyphen after a class, as in [\w-.].
  const strict = source.replace(/(\\[dsw])-|\\(.)/giu, (all, before?: string, char: string = "-") =>
    /[a-z\d]/i.test(char) ? all : `${before ?? ""}\\u{${char.codePointAt(0)!.toString(16)}}`,
  );
  try {
    return new RegExp(`^(?:${strict})$`, `${flags}u`);
  } catch {
    throw new GrammarError(
      `${String(pattern)} needs the u flag, which forbids part of it, such as an octal or incomplete escape. ` +
        "Add the flag, and write such a character as \\u{…}.",
    );
  }
}

/** Whether the pattern can only take all non-ASCII characters, or none. */
function treatsWideAlike({ source, flags }: RegExp): boolean {
  const inner = source.slice(4).replace(/\)(\[\\udc00-\\udfff\]\?)?\$$/, "");
  const rest = inner.replace(
    /\\(?:(?:x|u00)[0-7][\da-fA-F]|u\{0*[0-7]?[\da-fA-F]\}|[dDwWfnrtv]|0(?!\d)|[^\w\x80-\uffff])/g,
    "",
  );
  const foldsWide = flags.includes("i") && /[uv]/.test(flags);
  return !foldsWide && !/[\\\x80-\uffff]/.test(rest) && !rest.replace(/\[[^\]]*\]/g, "").includes(".");
}

function describeMask(members: CharMask): readonly string[] | undefined {
  const isMost = (members & WIDE) !== NONE;
  const listed = describeCodes(asciiCodes(isMost ? ~members : members));
  if (listed.length > 2 * MOST_RANGES_LISTED) return undefined;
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
