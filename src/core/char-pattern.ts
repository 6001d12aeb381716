// Reads the RegExp that a user gave for a set of characters, such as `/[a-z]/i`.
import { GrammarError } from "./grammar-error.js";

export interface CharPattern {
  /** Matches a string that is one member of the set. It reads whole code points, whatever the user's flags. */
  readonly test: RegExp;
  /** Whether it is sure to take all the characters beyond ASCII, or none of them. */
  readonly treatsWideAlike: boolean;
}

const anyOf = (flags: string, ...patterns: RegExp[]): RegExp =>
  new RegExp(patterns.map(({ source }) => source).join("|"), flags);

/** A part of a pattern that stands for one character. */
const ATOM = anyOf(
  "gu",
  /\[(?:\\.|[^\]])*\]/, // a class
  /(?:\\u[dD][89abAB][\da-fA-F]{2})?\\u[\da-fA-F]{4}/, // \u00e9, or a surrogate pair of such
  /\\[pPu]\{.*?\}/, // \p{L} or \u{e9}
  /\\x[\da-fA-F]{2}/,
  /\\(?:[0-3][0-7]{0,2}|[4-7][0-7]?)/, // an octal escape
  /\\c[a-zA-Z]/, // a control character
  /\\[^c]/, // any other escape. An incomplete one, such as \x7, is its letter alone.
  /[^|()]/,
);

/** Text that may mean something else with the flag u than without. */
const NEEDS_UNICODE = anyOf(
  "",
  /[\ud800-\uffff]/, // a surrogate, or what could end a range across the surrogates
  /\\u(?:[dD][89a-fA-F]|[efEF])/, // an escape for one of those
  /\\[pPu]\{/,
);

/** An escape that names only ASCII, or else, like \W, takes all that is beyond ASCII too. */
const ASCII_ESCAPE = anyOf(
  "g",
  /\\(?:x|u00)[0-7][\da-fA-F]/,
  /\\u\{0*[0-7]?[\da-fA-F]\}/,
  /\\[dDwWfnrtv]/,
  /\\0(?!\d)/,
  /\\[^\w\x80-\uffff]/, // punctuation
);

/** Throws a `GrammarError` if the pattern is plainly not for one character. */
export function readCharPattern(pattern: RegExp): CharPattern {
  requireOneCharacter(pattern);
  const flags = pattern.flags.replace(/[dgmy]/g, "");
  if (/[uv]/.test(flags)) return anchored(pattern.source, flags);
  // The flag u would change its case folding. So it judges a pair by its first half, and passes over the second.
  if (!NEEDS_UNICODE.test(pattern.source)) return anchored(pattern.source, flags, "[\\udc00-\\udfff]?");
  try {
    return anchored(withStrictEscapes(pattern.source), `${flags}u`);
  } catch {
    throw new GrammarError(
      `${String(pattern)} needs the u flag, which forbids part of it, such as an octal or incomplete escape. ` +
        "Add the flag, and write such a character as \\u{…}.",
    );
  }
}

/** Atoms with bars between them are allowed. A group, or the nested classes of the flag v, are taken on trust. */
function requireOneCharacter(pattern: RegExp): void {
  const outline = pattern.source.replace(ATOM, "a");
  if (pattern.flags.includes("v") || outline.includes("(") || /^a(\|a)*$/.test(outline)) return;
  throw new GrammarError(
    `${String(pattern)} is not a pattern for one character. Use a class such as /[a-z]/, or regex().`,
  );
}

function anchored(source: string, flags: string, tail = ""): CharPattern {
  const test = new RegExp(`^(?:${source})${tail}$`, flags);
  return { test, treatsWideAlike: treatsWideAlike(source, flags) };
}

/** The flag u forbids needless escapes, such as \", and a bare hyphen after a class, as in [\w-.]. */
function withStrictEscapes(source: string): string {
  const escaped = (char: string): string => `\\u{${char.codePointAt(0)!.toString(16)}}`;
  return source.replace(/(\\[dsw])-|\\(.)/giu, (text, classEscape: string | undefined, char: string) => {
    if (classEscape) return classEscape + escaped("-");
    return /[a-z\d]/i.test(char) ? text : escaped(char);
  });
}

function treatsWideAlike(source: string, flags: string): boolean {
  // Unicode's case folding joins "k" to the Kelvin sign, and "s" to the long s.
  if (flags.includes("i") && /[uv]/.test(flags)) return false;
  const rest = source.replace(ASCII_ESCAPE, "");
  const namesWide = /[\\\x80-\uffff]/.test(rest);
  // A dot outside a class refuses the line ends U+2028 and U+2029.
  const hasDot = rest.replace(/\[[^\]]*\]/g, "").includes(".");
  return !namesWide && !hasDot;
}
